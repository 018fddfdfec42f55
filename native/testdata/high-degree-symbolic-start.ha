var x, y
param a, b
location run { x' = -0.37*x; y' = -1.25*y }
init run { x = a; y = b }
