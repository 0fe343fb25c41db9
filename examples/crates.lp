\ Which crates to ship. Rounding the LP does not solve it, so branch_and_bound grows a tree.
Maximize
 worth: 92 a + 57 b + 49 c + 68 d + 60 e + 43 f + 67 g + 84 h + 87 i + 72 j
Subject To
 weight: 23 a + 31 b + 29 c + 44 d + 53 e + 38 f + 63 g + 85 h + 89 i + 82 j <= 265
 volume: 71 a + 34 b + 22 c + 53 d + 31 e + 27 f + 40 g + 37 h + 45 i + 19 j <= 190
Binaries
 a b c d e f g h i j
End
