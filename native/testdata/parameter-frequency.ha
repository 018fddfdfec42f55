var x, v, y, w
param k
location run { x' = v; v' = -k^2*x; y' = w; w' = -4*k^2*y }
init run { x = 1; v = 0; y = 1; w = 0 }
