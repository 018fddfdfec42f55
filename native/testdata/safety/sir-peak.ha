# The peak is near 0.304.
var S, I, R
location spread { S' = -0.3*S*I; I' = 0.3*S*I - 0.1*I; R' = 0.1*I }
init spread { S = 0.99; I = 0.01; R = 0 }
claim spread: I <= 0.7
claim spread: I <= 0.4
