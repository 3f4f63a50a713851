%
(Rounded spacer with two pin holes, for --dialect mx4)
(Stock: 3 mm acetal, 80 by 60 mm, taped to a spoil board)
(G54: X0 Y0 at the part's lower left, Z0 on top)
(T1: 4 mm end mill. Enter its length and diameter in row 1)
(G20 is millimetres here, and S is a percentage of the top speed)
G20 G17 G40 G49 G54 G90
T1 M06
G43 H01 G00 Z10.
S60 M03
(G60 reaches both holes from the same side, so that backlash does not change their distance)
G60 X10. Y15.
Z1.
G01 Z-3.2 F120.
G04 P.5
G00 Z10.
G60 X40. Y15.
Z1.
G01 Z-3.2
G04 P.5
G00 Z10.
(The outline as drawn; compensation keeps the cutter outside it)
X-8. Y-3.
Z1.
G01 Z-3.2
G41 D01 X0. Y5. F400.
Y25.
G02 X5. Y30. I5.
G01 X45.
G02 X50. Y25. J-5.
G01 Y5.
G02 X45. Y0. I-5.
G01 X5.
G02 X0. Y5. J5.
G01 Y6.
G40 X-8. Y12.
G00 Z10. M05
G28 Z10.
M02
%
