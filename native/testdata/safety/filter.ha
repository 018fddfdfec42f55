# A low-pass filter in two stages, on a bounded signal.
var x, y, u
location step
init step { x = 0; y = 0; u = 0 }
location read
edge step -> read { u := * }
edge read -> step when -1 <= u <= 1 { x := 0.9*x + 0.1*u; y := 0.7*y + 0.6*x }
claim step: -2 <= y <= 2
