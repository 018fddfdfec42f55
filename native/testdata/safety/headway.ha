# A car behind a leader of any speed, with a controller that acts ten times a second.
var d, v, a, t
param leader
location drive while t <= 0.1 and v >= 0 { d' = leader - v; v' = a; t' = 1 }
init drive { d = 100; v = 0; a = 0; t = 0; leader >= 0 }
edge drive -> drive when d >= v^2/10 + 1.4*(0.01 + 0.1*v) + 5 { a := 2; t := 0 }
edge drive -> drive { a := -5; t := 0 }
claim drive: d >= 5
