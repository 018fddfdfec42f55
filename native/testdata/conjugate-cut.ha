# The guard cuts the circle in two points that are not rational.
var x, y
location turn { x' = -y; y' = x }
location stop
init turn { x = 2; y = 0 }
edge turn -> stop when x = 1
