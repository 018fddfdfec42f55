# The initial set has points mod p for only half the values of the parameters.
var x, t
param a, b
location run { x' = 1; t' = 1 }
init run { x^2 = a*b + 1/(a+b); t = 0 }
