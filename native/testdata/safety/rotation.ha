# A damped rotation in discrete time.
var x, y
location step
init step { 0 <= x <= 1; 0 <= y <= 1 }
edge step -> step { x := 1.5*x - 0.7*y; y := x }
claim step: -4 <= x <= 4
