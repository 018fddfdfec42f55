# A proportional controller on a road whose slope d varies.
var v, d
location drive while -0.5 <= d <= 0.5 { v' = 0.6*(30 - v) - 0.001*v^2 + d; d' = * }
init drive { 20 <= v <= 25; d = 0 }
claim drive: 20 <= v <= 29.5
