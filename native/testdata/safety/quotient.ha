# y/x is conserved.
var x, y
location run { x' = x*(1 - x*y); y' = y*(1 - x*y) }
init run { (x - 3)^2 + (y - 1)^2 <= 0.3 }
forbid run { (x - 1)^2 + (y - 1)^2 <= 0.05 }
