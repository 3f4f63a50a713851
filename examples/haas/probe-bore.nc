%
O01200 (Find the centre of a bore, and make it X0 Y0 of G54)
(Dialect: haas, in inches. Load the probe, and jog its ball into the bore, near the middle)
G20 G17 G40 G80 G90 G54
G65 P9500 D1. W54. F10.
M30

O09500 (D: the bore's rough diameter. W: 54 to 59. F: the probing feed)
IF [#7 LE 0] THEN #3000=1 (D MUST BE THE DIAMETER)
IF [[#23 LT 54] OR [#23 GT 59]] THEN #3000=2 (W MUST BE 54 TO 59)
IF [#9 EQ #0] THEN #9=10.
#30=#4003 (G90 or G91, to put back)
#1=0 (the axis: 0 is X, 1 is Y)
WHILE [#1 LT 2] DO1
#2=#[5001+#1] (where the search starts)
#3=#7
M97 P100
#5=#4
#3=-#7
M97 P100
IF [#1 EQ 0] THEN G00 X[[#4+#5]/2]
IF [#1 EQ 1] THEN G00 Y[[#4+#5]/2]
#1=#1+1
END1
#6=5221+20*[#23-54]
#[#6]=#5021
#[#6+1]=#5022
G#30
DPRNT[BORE*AT*X#5021[34]*Y#5022[34]]
M99

N100 (Touch the wall #3 away on axis #1, put the place in #4, and come back)
IF [#1 EQ 0] THEN G90 G31 X[#2+#3] F#9
IF [#1 EQ 1] THEN G90 G31 Y[#2+#3] F#9
#4=#[5061+#1]
IF [ABS[#4-#2-#3] LT .0002] THEN #3006=1 (NO WALL - RESET)
IF [#1 EQ 0] THEN G00 X#2
IF [#1 EQ 1] THEN G00 Y#2
M99
%
