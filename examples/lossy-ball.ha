# A ball that keeps a share c of its speed at each bounce.
var y, v
param g, h, c

location fall while y >= 0 { y' = v; v' = -g }

init fall { y = h; v = 0; g > 0; h > 0; 0 <= c <= 1 }
edge fall -> fall when y = 0 and v < 0 { v := -c*v }

claim fall: y <= h
