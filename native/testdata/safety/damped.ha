var x, v
param m, k, c, a
location swing { x' = v; v' = -k/m*x - c/m*v }
init swing { x = a; v = 0; m > 0; k > 0; c >= 0; a > 0 }
claim swing: -a <= x <= a
