# The disequality stops the loop, so it must not be swept to a line.
var i, s
location loop
init loop { i = 0; s = 0 }
edge loop -> loop when i != 3 { i := i + 1; s := s + 2 }
