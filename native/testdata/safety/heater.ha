# A thermostat whose constants are all unknown.
var T
param k, out, hot, low, high
location off while T >= low { T' = k*(out - T) }
location on while T <= high { T' = k*(hot - T) }
init off { low <= T <= high; k > 0; out < low; high < hot }
edge off -> on when T <= low
edge on -> off when T >= high
claim off: T <= high
claim on: T >= low
