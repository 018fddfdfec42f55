# A PI controller holds the speed at 25.
var v, i
location drive { v' = 0.8*(25 - v) + 0.15*i - 0.02*v; i' = 25 - v }
init drive { 20 <= v <= 24; i = 0 }
claim drive: 15 <= v <= 30
