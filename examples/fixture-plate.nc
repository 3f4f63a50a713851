%
(Fixture plate in inches: 24 holes on a 3/4 in grid, ready to tap 1/4-20)
(Stock: 1/2 in aluminium, 4.5 x 3 in, in a vice on parallels that clear the holes)
(G54: X0 Y0 at the front left corner, Z0 on top)
(T1: 3/8 in 90 degree spot drill. T2: no. 7 drill. Measure both lengths first)
G17 G20 G40 G49 G54 G80 G90 G94

(Spot deep enough to leave a chamfer. Under G91, L repeats the hole along the row)
T1 M6
G43 H1
G0 Z1
S5000 M3
M8
G0 X0.375 Y0.375
G0 Z0.1
G99 G82 Z-0.135 R0.1 P0.1 F12
G91 X0.75 Z-0.235 R0 L5
Y0.75
X-0.75 L5
Y0.75
X0.75 L5
Y0.75
X-0.75 L5
G80 G90
G0 Z1
M9
M5

(Drill through, breaking the chip)
T2 M6
G43 H2
G0 Z1
S5000 M3
M8
G0 X0.375 Y0.375
G0 Z0.1
G99 G73 Z-0.6 R0.1 Q0.15 F15
G91 X0.75 Z-0.7 R0 L5
Y0.75
X-0.75 L5
Y0.75
X0.75 L5
Y0.75
X-0.75 L5
G80 G90
G0 Z1
M9
M5
M30
%
