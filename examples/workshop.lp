\ How many of each to build this week. The lathe is hired only if any stools are made.
Maximize
 profit: 45 chairs + 80.5 tables + 22 stools - 150 lathe
Subject To
 timber: 5 chairs + 20 tables + 2.5 stools <= 400
 hours: 10 chairs + 15 tables + 4 stools <= 450
 sets: chairs - 2 tables >= 0
 hire: stools - 40 lathe <= 0
Bounds
 tables >= 3
Generals
 chairs tables stools
Binaries
 lathe
End
