# The singular loop sweeps out nothing larger until the other loop has acted.
var a, b, n
location loop
init loop { a = 0; b = 1; n = 0 }
edge loop -> loop { n := n + 1 }
edge loop -> loop { a := b; b := a + b; n := 0 }
