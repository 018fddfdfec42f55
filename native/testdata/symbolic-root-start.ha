var x, t
param a
location run { x' = 1; t' = 1 }
init run { x^2 = a^2 + 1; t = 0 }
