# A Jordan block beside a steep relation.
var t, x, y, z
location run { t' = 1; x' = -0.37*x + y; y' = -0.37*y; z' = -1.25*z }
init run { t = 0; x = 0; y = 1; z = 1 }
