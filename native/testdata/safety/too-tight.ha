# The claim is true, since x = 2 - 2*exp(-t), but no polynomial of low degree is close enough to show it.
var x, t
location run while t <= 1 { x' = 2 - x; t' = 1 }
init run { x = 0; t = 0 }
claim run: x <= 1.26424112
