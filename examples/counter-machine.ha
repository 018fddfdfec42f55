# A two-counter machine as a switching system with equality guards, by the
# construction of Majumdar, Ouaknine, Pouly and Worrell. The machine is
#
#   1: C := C + 1; go to 2
#   2: D := D + 1; go to 3
#   3: C := C - 1; go to 4
#   4: test C = 0; go to 5
#   5: D := D - 1; go to 1
#
# Instruction i is the location qi, where the clock t rises to 1 while a counter
# moves by one. The transition from i to j is qi_j, where t falls back to 0.
#
# The strongest inductive invariant has dimension 1 exactly when the machine reaches
# finitely many configurations. That is undecidable, so no tool is complete on guards.
var c, d, t

location q1 { t' = 1; c' = 1 }
location q2 { t' = 1; d' = 1 }
location q3 { t' = 1; c' = -1 }
location q4 { t' = 1 }
location q5 { t' = 1; d' = -1 }

location q1_2 { t' = -1 }
location q2_3 { t' = -1 }
location q3_4 { t' = -1 }
location q4_5 { t' = -1 }
location q5_1 { t' = -1 }

init q1 { c = 0; d = 0; t = 0 }

edge q1 -> q1_2 when t = 1
edge q2 -> q2_3 when t = 1
edge q3 -> q3_4 when t = 1
edge q4 -> q4_5 when t = 1 and c = 0
edge q5 -> q5_1 when t = 1

edge q1_2 -> q2 when t = 0
edge q2_3 -> q3 when t = 0
edge q3_4 -> q4 when t = 0
edge q4_5 -> q5 when t = 0
edge q5_1 -> q1 when t = 0
