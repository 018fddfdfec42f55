# The rates 1, a and a^2 have no relation, though any one value of a has.
var x, y, z
param a
location run { x' = x; y' = a*y; z' = a^2*z }
init run { x = 1; y = 1; z = 1 }
