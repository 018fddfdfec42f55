# A strict inequality is dropped like any other.
var i, s
location loop
init loop { i = 0; s = 0 }
edge loop -> loop when i < 3 { i := i + 1; s := s + 2 }
