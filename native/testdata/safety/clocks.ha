# Two clocks that drift apart by at most a tenth between resets.
var x, y, u
location run while x <= 10 and 0.9 <= u <= 1.1 { x' = 1; y' = u; u' = * }
init run { x = 0; y = 0; u = 1 }
edge run -> run when x = 10 { x := 0; y := 0 }
claim run: -1 <= x - y <= 1
