# A train that backs away if it goes on braking, so that it is farthest when its speed turns.
var z, v, a, t
param b, A, m, eps
location drive while t <= eps { z' = v; v' = a; t' = 1 }
init drive { z = 0; v = 0; a = 0; t = 0; b > 0; A > 0; m > 0; eps > 0 }
edge drive -> drive when m - z >= v^2/(2*b) + (A/b + 1)*(A*eps^2/2 + eps*v) { a := A; t := 0 }
edge drive -> drive { a := -b; t := 0 }
claim drive: z <= m
