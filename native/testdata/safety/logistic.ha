var x
param r, K
location grow { x' = r*x*(1 - x/K) }
init grow { 0 < x <= K; r > 0 }
claim grow: 0 < x <= K
