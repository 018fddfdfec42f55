var x, y, z
location run { x' = sqrt(2)*x; y' = sqrt(3)*y; z' = (sqrt(2) + 2*sqrt(3))*z }
init run { x = 1; y = 1; z = root(x^3 - 2, 1.26) }
