var x, v
param b, v0
location brake while v >= 0 { x' = v; v' = -b - 0.01*v^2 }
init brake { x = 0; v = v0; b > 0; v0 >= 0 }
claim brake: x <= v0^2/(2*b)
