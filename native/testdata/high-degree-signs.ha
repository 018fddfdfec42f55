# Two components, each of degree 150.
var x, y
location loop
init loop { x = 1; y = 1 }
edge loop -> loop { x := -2^150*x; y := 2*y }
