%
(NEMA 23 motor mount, 90 x 64 mm)
(Stock: 5 mm aluminium plate, 120 x 95 mm, clamped at its corners on a spoil board)
(G54: X0 Y0 on the motor's axis, 47 mm from the left edge and midway in Y; Z0 on top)
(T1: 5.2 mm drill. T2: 6 mm single-flute end mill. Measure both lengths first)
G17 G21 G40 G49 G54 G80 G90 G94
G10 L1 P2 R3 (the end mill's radius, for the outline)

(Bolt holes, on a 47.14 mm square)
T1 M6
G43 H1
G0 Z25
S6000 M3
M7
G0 X-23.57 Y-23.57
G0 Z5
G98 G83 X-23.57 Y-23.57 Z-7 R1 Q2.5 F300
X23.57
Y23.57
X-23.57
G80
G0 Z25
M9
M5

(Shaft bore: an 11 mm helix first, so that no slug comes loose, then out to 22 mm)
T2 M6
G43 H2
G0 Z25
S18000 M3
M7
G0 X2.5 Y0
G0 Z2
G1 Z0.2 F500
G3 X2.5 Y0 Z-5.3 I-2.5 P7
G3 X2.5 Y0 I-2.5
G1 X0
G0 Z2
G0 X8
G1 Z0.2
G3 X8 Y0 Z-5.3 I-8 P6 F1000
G3 X8 Y0 I-8
G1 X6

(Pocket for the motor's pilot, 38.2 mm across and 2 mm deep, in two levels)
G1 Z-1
X11
G3 X11 Y0 I-11
G1 X16.1
G3 X16.1 Y0 I-16.1
G1 X6
G1 Z-2
X11
G3 X11 Y0 I-11
G1 X16.1
G3 X16.1 Y0 I-16.1
G1 X6
G0 Z5

(Two 8.5 mm holes for M8 screws)
G0 X47.25 Y-18
G0 Z2
G1 Z0.2 F300
G3 X47.25 Y-18 Z-5.3 I-1.25 P11
G3 X47.25 Y-18 I-1.25
G1 X46
G0 Z5
G0 X47.25 Y18
G0 Z2
G1 Z0.2 F300
G3 X47.25 Y18 Z-5.3 I-1.25 P11
G3 X47.25 Y18 I-1.25
G1 X46
G0 Z5

(Outline, climb milled with the cutter on the left. Each lap ramps down along the back edge)
G0 X-46 Y32
G0 Z2
G41 D2
G1 X-36 Y32 F1100
X-26 Z0
G1 X-6 Z-1
X52
G2 X58 Y26 J-6
G1 Y-26
G2 X52 Y-32 I-6
G1 X-26
G2 X-32 Y-26 J6
G1 Y26
G2 X-26 Y32 I6
G1 X-6 Z-2
X52
G2 X58 Y26 J-6
G1 Y-26
G2 X52 Y-32 I-6
G1 X-26
G2 X-32 Y-26 J6
G1 Y26
G2 X-26 Y32 I6
G1 X-6 Z-3
X52
G2 X58 Y26 J-6
G1 Y-26
G2 X52 Y-32 I-6
G1 X-26
G2 X-32 Y-26 J6
G1 Y26
G2 X-26 Y32 I6
G1 X-6 Z-4
X52
G2 X58 Y26 J-6
G1 Y-26
G2 X52 Y-32 I-6
G1 X-26
G2 X-32 Y-26 J6
G1 Y26
G2 X-26 Y32 I6

(The last lap cuts through, and leaves a tab on each side)
G1 X7
X13 Z-5.3
X52
G2 X58 Y26 J-6
G1 Y11
Y5 Z-4
Y-5
Y-11 Z-5.3
Y-26
G2 X52 Y-32 I-6
G1 X24
X18 Z-4
X8
X2 Z-5.3
X-26
G2 X-32 Y-26 J6
G1 Y-11
Y-5 Z-4
Y5
Y11 Z-5.3
Y26
G2 X-26 Y32 I6
G1 X-9
X-3 Z-4
Z2
G40
G0 X-3 Y45
G0 Z25
M9
M5
M30
%
