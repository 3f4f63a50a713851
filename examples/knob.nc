%
(Fluted knob with a pocket for a nut. Change the sizes below to make another)
(Stock: acetal sheet, 20 mm larger than the knob each way, clamped at its corners)
(G54: X0 Y0 in the middle, Z0 on top)
(T1: end mill. Measure its length first)
#<_diameter> = 50
#<_thickness> = 12
#<_flutes> = 7
#<_flute> = 11.5 (diameter; under twice the cutter's, so that no slug comes loose)
#<_screw> = 8.4
#<_nut> = 13.1 (across flats)
#<_nut_depth> = 6.5
#<_skin> = 0.5 (left under the rim to hold the knob; cut it with a knife)
#<_cutter> = 6
#<_step> = 1.5 (depth of one pass)

(Helix to a depth, then once round to level the floor. Takes X, Y, path radius and depth)
o100 sub
  G0 X[#1 + #3] Y#2
  G0 Z2
  G1 Z0.2 F600
  G3 X[#1 + #3] Y#2 Z[0 - #4] I[0 - #3] P[FUP[#4 / #<_step>]] F900
  G3 X[#1 + #3] Y#2 I[0 - #3]
  G1 Z2
  G0 Z5
o100 endsub

(One level of the nut's pocket, entered from the screw hole. Takes the depth)
o200 sub
  #<corner> = [[#<_nut> - #<_cutter>] / 2 / COS[30]]
  #<relief> = [#<_nut> / 2 / COS[30] - #<_cutter> / 2]
  G1 Z[0 - #1] F600
  #<angle> = 0
  o201 while [#<angle> LE 360]
    G1 X[#<corner> * COS[#<angle>]] Y[#<corner> * SIN[#<angle>]]
    (A round cutter must overrun each corner, or the nut would not go in)
    G1 X[#<relief> * COS[#<angle>]] Y[#<relief> * SIN[#<angle>]]
    G1 X[#<corner> * COS[#<angle>]] Y[#<corner> * SIN[#<angle>]]
    #<angle> = [#<angle> + 60]
  o201 endwhile
  G1 X0 Y0
o200 endsub

G17 G21 G40 G49 G54 G80 G90 G94
T1 M6
G43 H1
G0 Z25
S14000 M3

(Screw hole)
o100 call [0] [0] [[#<_screw> - #<_cutter>] / 2] [#<_thickness> + 0.3]

(Nut pocket)
G0 X0 Y0
#<levels> = [FUP[#<_nut_depth> / #<_step>]]
#<level> = 1
o300 while [#<level> LE #<levels>]
  o200 call [#<_nut_depth> * #<level> / #<levels>]
  #<level> = [#<level> + 1]
o300 endwhile
G0 Z5

(Flutes: bores whose centres lie just outside the rim)
#<reach> = [#<_diameter> / 2 + 2]
#<count> = 0
o400 repeat [#<_flutes>]
  #<angle> = [360 * #<count> / #<_flutes>]
  o100 call [#<reach> * COS[#<angle>]] [#<reach> * SIN[#<angle>]] [[#<_flute> - #<_cutter>] / 2] [#<_thickness> + 0.3]
  #<count> = [#<count> + 1]
o400 endrepeat

(Rim)
o100 call [0] [0] [[#<_diameter> + #<_cutter>] / 2] [#<_thickness> - #<_skin>]

G0 Z25
M5
M30
%
