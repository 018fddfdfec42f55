var t, x, u, e
location run { t' = 1; x' = t^2 }
init run { t = 0; x = 0; u = 0; e = 0 }
edge run -> run { u := *; e := 3*x - t^3 }
