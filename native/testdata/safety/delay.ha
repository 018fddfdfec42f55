# A car brakes only after a delay, during which it may still speed up.
var x, v, t
param A, b, d, wall
location cruise while v >= 0 and 2*b*(wall - x) >= v^2 + (A + b)*(A*d^2 + 2*d*v) { x' = v }
location react while t <= d { x' = v; v' = A; t' = 1 }
location brake while v >= 0 { x' = v; v' = -b }
init cruise { A >= 0; b > 0; d > 0 }
edge cruise -> react { t := 0 }
edge react -> brake
edge brake -> cruise
claim brake: x <= wall
