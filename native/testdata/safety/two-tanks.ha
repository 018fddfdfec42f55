# A pump fills the upper tank, which drains into the lower.
var h1, h2
location on while h1 <= 8 { h1' = 3 - 0.25*h1; h2' = 0.25*h1 - 0.4*h2 }
location off while h1 >= 4 { h1' = -0.25*h1; h2' = 0.25*h1 - 0.4*h2 }
init on { h1 = 5; h2 = 3 }
edge on -> off when h1 >= 7.5
edge off -> on when h1 <= 4.5
claim on: 2.5 <= h2 <= 5
claim off: 2.5 <= h2 <= 5
