# An overdamped door never swings past its frame.
var x, v
param k, c
location close { x' = v; v' = -k*x - c*v }
init close { x > 0; v = 0; k > 0; c > 0; c^2 >= 4*k }
claim close: x >= 0
