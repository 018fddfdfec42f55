-- Ideals, for Macaulay2. ideals.sing defines the same procedures for Singular.
--
-- The script that follows declares a ring R with variables x1, x2, ... over the
-- field of the parameters p1, p2, ... Algebraic numbers are further variables
-- a1, a2, ..., ordered below the others, and the global list `tower` holds their
-- minimal polynomials. An ideal over the number field is then an ideal that
-- contains `tower`. Ideals are passed as lists of generators, which the function
-- `polys` of that script puts into R.

-- Prints an answer: a list of rows, each a list of polynomials or an integer.
printAnswer = rows -> (
    print "answer";
    for row in rows do
        print concatenate("row ", between(",", apply(flatten {row}, toString))))

rowOf = F -> map(R^1, R^(#F), {F})
idealOf = I -> ideal rowOf(I | tower | {0_R})
remainders = (F, I) -> if #F == 0 then {} else first entries(rowOf F % idealOf I)

partOf = (L, i) -> L#(i - 1)

joined = (F, G) -> F | G

reducedBasis = I -> flatten entries gens gb idealOf I

monicBasis = I -> apply(reducedBasis I, f -> (1 / leadCoefficient f) * f)

-- The dimension, or -1 for the unit ideal.
dimensionOf = I -> dim idealOf I

-- The first member of F whose partner in `partners` passes a test, if any does.
firstWhere = (F, partners, test) -> (
    i := position(partners, test);
    if i === null then {} else {F#i})

-- The first member of F that is not in I, if there is one.
firstOutside = (F, I) -> firstWhere(F, remainders(F, I), f -> f != 0)

-- The same for each pair of members of two lists, as far as both go.
firstOutsideEach = (Fs, Is) -> apply(min(#Fs, #Is), q -> firstOutside(Fs#q, Is#q))

eliminated = (I, variables) -> (
    if #variables == 0 then return reducedBasis I;
    reducedBasis (eliminate(variables, idealOf I))_*)

commonPart = (I, J) -> reducedBasis (intersect(idealOf I, idealOf J))_*

-- Whether a reduced basis is linear over the number field, and so is prime or 1.
isLinearBasis = G -> all(apply(G, leadMonomial) - set apply(tower, leadMonomial),
    m -> first degree m <= 1)

-- Macaulay2 does not decompose ideals over a field of fractions. Radicals and
-- minimal primes commute with localisation, so the parameters become variables
-- for the while. The function `split` takes an ideal to a list of ideals.
splitOverRationals = (G, split) -> (
    K := coefficientRing R;
    if K === QQ then return apply(split ideal G, J -> reducedBasis J_*);
    S := QQ(monoid [Variables => numgens R + numgens K]);
    cleared := apply(G, g -> g * lcm apply(terms g, t -> denominator leadCoefficient t));
    down := map(S, last K.baseRings, drop(gens S, numgens R));
    lower := g -> sum(listForm g, (e, c) -> down numerator c * S_e);
    up := map(R, S, gens R | polys gens K);
    apply(split ideal apply(cleared, lower), J -> reducedBasis apply(J_*, f -> up f)))

-- Factoring is far quicker than the general method, where it applies.
rationalRadical = J ->
    if numgens J > 1 then radical J else ideal product(toList factor J_0, power -> power#0)

radicalOf = I -> (
    G := reducedBasis I;
    if isLinearBasis G then G else first splitOverRationals(G, J -> {rationalRadical J}))

-- The list of the minimal primes of I that contain no member of nonzero.
primesOf = (I, nonzero) -> (
    G := reducedBasis I;
    candidates := if isLinearBasis G then {G} else splitOverRationals(G, minimalPrimes);
    select(candidates, P -> #firstOutside(polys {product nonzero}, P) > 0))

-- Replaces the first variables by their images, in each member of F.
pulledBack = (F, images) -> (
    substitution := map(R, R, images | drop(gens R, #images));
    remainders(apply(F, f -> substitution f), {}))

-- The Lie derivative of each member of F along a vector field.
derivedAlong = (F, field) ->
    remainders(polys apply(F, f -> sum(#field, i -> field#i * diff(R_i, f))), {})

-- Clears leading terms of f with those of a list of polynomials that has no two alike.
clearedLead = (f, rows) -> (
    i := if f != 0 then position(rows, row -> leadMonomial row == leadMonomial f);
    if i === null then f else clearedLead(f - (leadCoefficient f / leadCoefficient rows#i) * rows#i, rows))

-- Those of a degree at which a Groebner basis is still cheap.
lowMembers = I -> select(I, f -> f == 0 or first degree f <= 20)

hasHighMember = I -> #(lowMembers I) < #I

-- Whether F lies in I for a reason that needs no basis of I: modulo the low
-- members of I, each member of F is a sum of constant multiples of the others.
isPlainlyIn = (F, I) -> (
    rows := {};
    for g in remainders(I, lowMembers I) do rows = rows | select({clearedLead(g, rows)}, f -> f != 0);
    all(remainders(F, lowMembers I), f -> clearedLead(f, rows) == 0))

-- Whether f is not zero at some zero of I. By Rabinowitsch's trick there is
-- one unless an ideal in a spare variable is the whole ring.
leavesZeros = (f, I, spare) -> f != 0 and dimensionOf(I | {1 - first spare * f}) >= 0

-- The first member of F that fails to vanish, after the substitution, at some
-- zero of I where no member of nonzero does.
firstNotImplied = (F, images, I, nonzero, spare) -> (
    if hasHighMember I and isPlainlyIn(pulledBack(F, remainders(images, lowMembers I)), I) then return {};
    firstWhere(F, remainders(pulledBack(F, remainders(images, I)), I),
        f -> leavesZeros(f * product nonzero, I, spare)))

-- A polynomial that vanishes on the zeros of I but not along the field from
-- there, if there is one. An ideal that is closed under the derivative has
-- none. Otherwise derivatives are added until it is closed, or has fewer zeros.
firstNotTangent = (I, field, spare) -> (
    if hasHighMember I and isPlainlyIn(derivedAlong(I, field), I) then return {};
    derived := remainders(derivedAlong(I, field), I);
    if all(derived, f -> f == 0) then return {};
    witness := firstWhere(I, derived, f -> leavesZeros(f, I, spare));
    if #witness > 0 then witness else firstNotTangent(I | select(derived, f -> f != 0), field, spare))

-- Like firstNotTangent, for a flow that stays on the zeros of W, and has inputs
-- that may change at will. The equations must follow from W and those of them
-- that have no input. If time passes, the derivatives of W's own such equations
-- vanish at almost all times, so they may help to keep the others.
firstNotKept = (I, field, inputs, W, spare) -> (
    kept := eliminated(I | W, inputs);
    witness := firstNotImplied(I, gens R, kept | W, {}, spare);
    if #witness > 0 then return witness;
    moving := radicalOf W;
    derived := derivedAlong(eliminated(moving, inputs), field);
    while #firstOutside(derived, moving) > 0 do (
        moving = radicalOf(moving | derived);
        derived = derivedAlong(eliminated(moving, inputs), field));
    if #firstOutside(derivedAlong(kept, field), kept | moving) == 0 then return {};
    kept = radicalOf(kept | eliminated(moving, inputs));
    firstWhere(kept, remainders(derivedAlong(kept, field), kept | moving), f -> f != 0))

-- The rank at a general point of the derivatives of a map, together with some more vectors.
tangentRank = (images, vectors) ->
    rank sub(matrix(apply(gens R, x -> apply(images, f -> diff(x, f))) | vectors), frac R)
