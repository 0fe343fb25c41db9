* The cheapest 100 kg of feed with enough protein, and 4.5 to 7 kg of fibre.
NAME          BLEND
ROWS
 N  COST
 E  WEIGHT
 G  PROTEIN
 G  FIBRE
COLUMNS
    BARLEY    COST              0.21   WEIGHT               1
    BARLEY    PROTEIN           0.11   FIBRE             0.05
    SOY       COST              0.46   WEIGHT               1
    SOY       PROTEIN           0.44   FIBRE             0.06
    OATS      COST              0.18   WEIGHT               1
    OATS      PROTEIN           0.12   FIBRE             0.11
RHS
    RHS       WEIGHT             100   PROTEIN             19
    RHS       FIBRE              4.5
RANGES
    RNG       FIBRE              2.5
BOUNDS
 UP BND       SOY                 30
ENDATA
