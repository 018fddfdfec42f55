# The cycle needs an exact rotation: with no time spent it sends s to zero.
var c, s, p, q
location hold
location turn { c' = -s; s' = c; p' = -q; q' = p }
init hold { c = 1; s = 0; p = 3; q = 0 }
edge hold -> turn
edge turn -> hold { c := s; s := 0; p := q; q := 0 }
