# A car keeps its distance, against a leader whose acceleration is bounded.
var e, w, a
location follow while -1 <= a <= 1 { e' = w; w' = a - 1.2*w - 0.8*e; a' = * }
init follow { e = 0; w = 0; a = 0 }
claim follow: -2.5 <= e <= 2.5
