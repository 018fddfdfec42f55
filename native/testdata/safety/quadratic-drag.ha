var y, v
param g, h, c, r
location down while y >= 0 and v <= 0 { y' = v; v' = -g + r*v^2 }
location up while y >= 0 and v >= 0 { y' = v; v' = -g - r*v^2 }
init down { y = h; v = 0; g > 0; h > 0; r >= 0; 0 <= c <= 1 }
edge down -> up when y = 0 { v := -c*v }
edge up -> down when v = 0
claim down: y <= h
claim up: y <= h
