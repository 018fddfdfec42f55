-- Two ways to find invariants from the model alone, for Macaulay2.
-- invariants.sing defines the same procedures for Singular.
--
-- Locations are numbered from 1. The q-th member of `starts` lists the ideals of
-- the initial sets of location q, and that of `steps` the moves out of it.

-- ---- All invariants of bounded degree ----
--
-- A state is a linear form on the span of the monomials: evaluate there. Flows
-- and edges act linearly on such forms, so the span of the reachable ones is
-- the least family of subspaces that holds the initial forms and is closed under
-- the moves. The invariants are the polynomials that all of them kill.

-- Forms are the columns of matrices over a ring with no variables, in which a
-- Groebner basis is an echelon form that prefers early rows.
scalarRing = memoize(K -> K(monoid [MonomialOrder => {Position => Down}]))

asForms = table -> (
    S := scalarRing coefficientRing R;
    transpose map(S^(numRows table), S^(numColumns table), sub(table, S)))

-- The forms that span those of the zeros of a radical ideal.
initialForms = (words, I) -> asForms last coefficients rowOf remainders(words, I)

-- The action on forms of a step: {target, isFlow, polynomials}.
actionOf = (words, move) -> (
    images := if move#1 == 1 then derivedAlong(words, move#2) else pulledBack(words, move#2);
    asForms last coefficients(rowOf images, Monomials => rowOf words))

pivotsOf = forms -> apply(entries transpose forms, form -> position(form, c -> c != 0))

-- The reduced echelon form of some columns, with pivots 1.
echelonOf = forms -> (
    reduced := gens gb forms;
    S := ring forms;
    scales := apply(pivotsOf reduced, toList(0 ..< numColumns reduced), (i, j) -> 1 / leadCoefficient reduced_(i, j));
    if #scales == 0 then reduced else reduced * diagonalMatrix(S, scales))

-- Clears the pivot rows of an echelon form from other forms.
clearedBy = (forms, echelon, pivots) -> forms - echelon * forms^pivots

-- For each location, a basis of the reachable forms, in reduced echelon form.
reachableForms = (words, starts, steps) -> (
    S := scalarRing coefficientRing R;
    none := map(S^(#words), S^0, 0);
    spans := new MutableList from apply(starts, s -> none);
    pivots := new MutableList from apply(starts, s -> {});
    waiting := new MutableList from
        apply(starts, s -> fold((forms, I) -> forms | initialForms(words, I), none, s));
    actions := apply(steps, moves -> apply(moves, move -> actionOf(words, move)));
    while any(toList waiting, forms -> numColumns forms > 0) do
        for q from 0 to #starts - 1 do if numColumns waiting#q > 0 then (
            fresh := echelonOf clearedBy(waiting#q, spans#q, pivots#q);
            waiting#q = none;
            spans#q = clearedBy(spans#q, fresh, pivotsOf fresh) | fresh;
            pivots#q = pivots#q | pivotsOf fresh;
            scan(steps#q, actions#q, (move, action) ->
                waiting#(move#0 - 1) = waiting#(move#0 - 1) | action * fresh));
    toList spans)

-- For each location, the positions of the words that no invariant relates to
-- earlier words.
independentWords = spans -> apply(spans, forms -> apply(pivotsOf forms, i -> i + 1))

-- For each location, a basis of the invariants that use only the first words.
invariantsAmong = (firstWords, spans) -> apply(spans, forms -> (
    relations := syz transpose forms^(toList(0 ..< #firstWords));
    flatten entries(rowOf firstWords * sub(relations, R))))

-- ---- The closure by elimination ----
--
-- Each step is {target, graph, coordinates, isGroup}. The graph is the ideal that
-- relates the coordinates of the new state to the old state, which is named by
-- `before`. For a flow it is that of the whole group, as in the procedure
-- Semigroup-Closure. Every variety that is formed lies in the closure of the
-- reachable states.

imageUnder = (I, move, before, hidden) ->
    reducedBasis pulledBack(eliminated(pulledBack(I, before) | move#1, hidden), move#2)

-- The ideals after at most the given number of rounds. The search ends early at
-- a fixed point, or once a union has a degree above the limit. Returns
-- {whether a fixed point was reached, ideals}.
closureByElimination = (starts, steps, before, hidden, rounds, limit) -> (
    ideals := new MutableList from apply(starts, s -> fold(commonPart, {1_R}, s));
    changed := new MutableList from apply(starts, s -> true);
    -- The group of which a variety is an orbit, so that it adds nothing.
    sweptBy := new MutableList from apply(starts, s -> null);
    for pass from 1 to rounds do (
        for q from 0 to #starts - 1 do if changed#q then (
            changed#q = false;
            for i from 0 to #steps#q - 1 do if sweptBy#q =!= i then (
                move := steps#q#i;
                goal := move#0 - 1;
                reached := imageUnder(ideals#q, move, before, hidden);
                if #firstOutside(ideals#goal, reached) == 0 then continue;
                changed#goal = true;
                sweptBy#goal = null;
                if #firstOutside(reached, ideals#goal) == 0 then (
                    ideals#goal = reached;
                    if move#3 == 1 then sweptBy#goal = i)
                else (
                    ideals#goal = commonPart(ideals#goal, reached);
                    if degree idealOf ideals#goal > limit then return {0, toList ideals})));
        if not member(true, toList changed) then return {1, toList ideals});
    {0, toList ideals})
