# A step response overshoots to about 7.6.
var u, i
location run { u' = 2*i; i' = 2.5 - 0.5*u - 0.4*i }
init run { u = 0; i = 0 }
claim run: 0 <= u <= 10
claim run: u <= 8.5
