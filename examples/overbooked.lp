\ The order needs more hours than the week has.
Maximize
 profit: 45 chairs + 80 tables
Subject To
 timber: 5 chairs + 20 tables <= 900
 hours: 10 chairs + 15 tables <= 450
 order: chairs + tables >= 44
Bounds
 tables >= 3
End
