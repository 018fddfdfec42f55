var x, v, u, t
location hold while t <= 0.1 { x' = v; v' = u; t' = 1 }
init hold { x = 1; v = 0; u = 0; t = 0 }
edge hold -> hold when t = 0.1 { u := -2*x - 3*v; t := 0 }
claim hold: -2 <= x <= 2
