# The torus is not diagonal over Q, so the equation is a power of a norm.
var x, y, z
location sink { x' = -0.37*x - y; y' = x - 0.37*y; z' = -1.25*z }
init sink { x = 1; y = 0; z = 1 }
