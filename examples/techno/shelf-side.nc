(Side of a small shelf, for --dialect techno: shelf pin holes, a dado, and a rounded outline)
(Stock: 1/2 in plywood, 7 by 9 in, screwed down at its corners)
(X0 Y0 at the part's lower left, Z0 on top. Touch off each tool, or use a tool setter)
(T1: 1/4 in drill. T2: 1/4 in end mill)
G70 G90
G0 Z0.5
M6 T1
S12000 M3
G4/2
G0 X1 Y1.5
G0 Z0.1
(A drill's Z is a depth below this height: 0.45 in all, 0.25 first, then 0.1 at a time)
G83 X1 Y1.5 Z0.45 Z0.25 Z0.1 F15
Y2.5
Y3.5
X4
Y2.5
Y1.5
G80
G0 Z0.5
(M6 stops the spindle, and starts it again by itself)
M6 T2
(Dado. A rapid crosses first, and only then comes down)
G0 X-0.2 Y5 Z0.1
G1 Z-0.125 F20
X5.2 F50
Y5.25
X-0.2
Z-0.25 F20
X5.2 F50
Y5
X-0.2
(Outline in two passes, leaving a skin of 0.02 in that holds the part)
G0 X-0.125 Y-0.125 Z0.1
G1 Z-0.24 F20
Y6 F50
G2 X1 Y7.125 I1.125 J0
G1 X4
G2 X5.125 Y6 I0 J-1.125
G1 Y-0.125
X-0.125
Z-0.48 F20
Y6 F50
G2 X1 Y7.125 I1.125 J0
G1 X4
G2 X5.125 Y6 I0 J-1.125
G1 Y-0.125
X-0.125
G0 Z0.5
M30
