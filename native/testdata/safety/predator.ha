var x, y
location run { x' = x*(1.1 - 0.1*x - 0.4*y); y' = y*(0.1*x - 0.4) }
init run { 2 <= x <= 3; 1 <= y <= 2 }
claim run: 0 < x <= 11
claim run: 0 < y <= 8
