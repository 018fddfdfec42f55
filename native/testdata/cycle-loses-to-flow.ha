# The reset loses a dimension that the flow gives back, each time further out.
var x, t, u
location run { x' = 1; t' = 1 }
init run { x = 1; t = 0; u = 1 }
edge run -> run { x := 2*u; t := 0; u := 2*u }
