# A ball with air resistance.
var y, v
location fall while y >= 0 { y' = v; v' = -9.81 - 0.1*v }
init fall { 9 <= y <= 10; -1 <= v <= 1 }
edge fall -> fall when y = 0 and v < 0 { v := -0.8*v }
claim fall: y <= 10.1
claim fall: -14.1 <= v <= 14.1
