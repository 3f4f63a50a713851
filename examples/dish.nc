%
(Spherical dish, 50 mm across and 6 mm deep, roughed and finished with one ball nose)
(Stock: hardwood, at least 70 x 70 x 12 mm)
(G54: X0 Y0 in the middle, Z0 on top)
(T1: 6 mm ball nose. Measure its length to the tip first)
#<rim> = 25 (radius)
#<depth> = 6
#<ball> = 3 (radius)

(The ball's centre runs on a smaller sphere; its tip, on that sphere lowered by the ball's radius)
#<sphere> = [[#<rim> * #<rim> + #<depth> * #<depth>] / [2 * #<depth>]]
#<_radius> = [#<sphere> - #<ball>]
#<_centre> = [#<_radius> - #<depth>]
(Where the tip is when the ball touches the rim)
#<_edge> = [#<rim> * #<_radius> / #<sphere>]
#<_edge_z> = [#<_centre> - SQRT[#<_radius> * #<_radius> - #<_edge> * #<_edge>]]

(Arcs to and fro in the ZX plane. Takes the stock to leave and the step-over)
o100 sub
  #<passes> = [FUP[2 * #<_edge> / #2]]
  #<z> = [#<_edge_z> + #1]
  #<pass> = 0
  o101 while [#<pass> LT #<passes>]
    #<y> = [#<_edge> * [[2 * #<pass> + 1] / #<passes> - 1]]
    #<x> = [SQRT[#<_edge> * #<_edge> - #<y> * #<y>]]
    o102 if [#<pass> EQ 0]
      G0 X[0 - #<x>] Y#<y>
    o102 endif
    o103 if [[#<pass> MOD 2] EQ 0]
      G1 X[0 - #<x>] Y#<y> Z#<z>
      G2 X#<x> Z#<z> I#<x> K[#<_centre> - #<_edge_z>]
    o103 else
      G1 X#<x> Y#<y> Z#<z>
      G3 X[0 - #<x>] Z#<z> I[0 - #<x>] K[#<_centre> - #<_edge_z>]
    o103 endif
    #<pass> = [#<pass> + 1]
  o101 endwhile
  G0 Z6
o100 endsub

G18 G21 G40 G49 G54 G80 G90 G94
T1 M6
G43 H1
G0 Z25
S18000 M3
G0 X0 Y[0 - #<_edge>]
G0 Z6

(Rough, 2 mm at a time)
G64 P0.05
F1800
o100 call [4.2] [2.5]
o100 call [2.2] [2.5]
o100 call [0.3] [2.5]

(Finish: a 0.6 mm step-over leaves cusps 0.015 mm high)
G64 P0.01
F2400
o100 call [0] [0.6]

G17
G0 Z25
M5
M30
%
