# Neither flow's torus alone leaves a small quotient.
var x, y, z
switching
location a { x' = 37*x; z' = 5*z }
location b { y' = 37*y; z' = 41*z }
init a { x = 1; y = 1; z = 1 }
