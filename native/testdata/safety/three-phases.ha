# A move is planned at rest: speed up, coast, and brake to a halt.
var x, v, t
param wall
location rest while v = 0 { t' = 1 }
location push while t <= 1 { x' = v; v' = t; t' = 1 }
location coast while t <= 2 { x' = v; t' = 1 }
location slow while t <= 1 and v >= 0 { x' = v; v' = -t; t' = 1 }
init rest { x = 0; v = 0; wall >= 0 }
edge rest -> push when x + 2 <= wall { t := 0 }
edge push -> coast { t := 0 }
edge coast -> slow { t := 0 }
edge slow -> rest
claim slow: x <= wall
