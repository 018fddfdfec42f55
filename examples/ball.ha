# A ball that bounces on slabs which may appear anywhere.
var t, x, y, vx, vy
param g, h, c

location fly {
  t' = 1
  x' = vx
  y' = vy
  vy' = -g
}

init fly { t = 0; x = 0; y = h; vx = c; vy = 0 }
edge fly -> fly { vy := -vy }

# Energy is conserved.
claim fly: vy^2 = 2*g*(h - y)
