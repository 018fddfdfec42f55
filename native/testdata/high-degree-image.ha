# The curve passes through an invertible edge and a singular one.
var x, y, z
location run { x' = 0.37*x; y' = 0.41*y }
location turned
location flat
init run { x = 1; y = 1; z = 5 }
edge run -> turned { x := x + y; y := x - y }
edge run -> flat { z := x; x := 0 }
