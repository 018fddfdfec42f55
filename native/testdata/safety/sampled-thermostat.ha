# The controller reads the temperature once a minute.
var T, t
location off while t <= 1 { T' = -0.05*(T - 10); t' = 1 }
location on while t <= 1 { T' = -0.05*(T - 10) + 1.2; t' = 1 }
init off { T = 21; t = 0 }
edge off -> off when t = 1 and T >= 20 { t := 0 }
edge off -> on when t = 1 and T < 20 { t := 0 }
edge on -> on when t = 1 and T <= 21 { t := 0 }
edge on -> off when t = 1 and T > 21 { t := 0 }
claim off: 19 <= T <= 22.5
claim on: 19 <= T <= 22.5
