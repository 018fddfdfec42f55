var S, E, I, R
location spread { S' = -0.35*S*I; E' = 0.35*S*I - 0.2*E; I' = 0.2*E - 0.14*I; R' = 0.14*I }
init spread { S = 0.99; E = 0; I = 0.01; R = 0 }
claim spread: 0 <= I <= 1
claim spread: S > 0
