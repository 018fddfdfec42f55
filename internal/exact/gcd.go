package exact

import (
	"context"
	"slices"
)

// GCD returns the monic greatest common divisor of a and b, or 0 if both are 0.
//
// It tries the cheap proofs first: common monomials, variables that the divisor
// cannot contain, one polynomial dividing the other. Over Q it then evaluates at
// large integers. A remainder sequence, which always works, is the last resort.
func GCD(ctx context.Context, a, b Poly) (Poly, error) {
	if a.IsZero() || b.IsZero() {
		return Monic(a.Add(b)), nil
	}
	aContent, bContent := monomialContent(a), monomialContent(b)
	shared := Term{aContent.GCD(bContent), Int(1)}
	if len(a.terms) == 1 || len(b.terms) == 1 {
		return Poly{[]Term{shared}}, nil
	}
	a, _ = divideByTerm(a, Term{aContent, Int(1)})
	b, _ = divideByTerm(b, Term{bContent, Int(1)})
	g, err := gcdOfSums(ctx, a, b)
	return MulTerm(Monic(g), shared), err
}

func gcdOfSums(ctx context.Context, a, b Poly) (Poly, error) {
	if a.Degree() < b.Degree() {
		a, b = b, a
	}
	if a.Equal(b) {
		return a, nil
	}
	rational := IsRational(a) && IsRational(b)
	possible := possibleVariables(a, b, rational)
	if len(possible) == 0 {
		return one, nil
	}
	if len(possible) == len(Variables(b)) {
		if _, divides, err := Divide(ctx, a, b); divides || err != nil {
			return b, err
		}
	}
	for _, v := range append(Variables(a), Variables(b)...) {
		if !slices.Contains(possible, v) {
			return gcdOfSlices(ctx, append(Collect(a, v), Collect(b, v)...))
		}
	}
	if rational {
		if g, found, err := heuristicGCD(ctx, Primitive(a), Primitive(b)); found || err != nil {
			return g, err
		}
	}
	return remainderGCD(ctx, a, b, possible[0])
}

// possibleVariables returns the variables that a common divisor may contain.
func possibleVariables(a, b Poly, rational bool) []int {
	inB := Variables(b)
	return slices.DeleteFunc(Variables(a), func(v int) bool {
		return !slices.Contains(inB, v) || rational && coprimeIn(a, b, v)
	})
}

func gcdOfSlices(ctx context.Context, parts []Slice) (Poly, error) {
	slices.SortStableFunc(parts, func(a, b Slice) int { return len(a.Coeff.terms) - len(b.Coeff.terms) })
	var g Poly
	for _, part := range parts {
		var err error
		if g, err = GCD(ctx, g, part.Coeff); err != nil || g.Degree() == 0 {
			return g, err
		}
	}
	return g, nil
}

// splitContent writes f as a factor free of variable v times a factor with no such divisor.
func splitContent(ctx context.Context, f Poly, v int) (content, rest Poly, err error) {
	if f.IsZero() {
		return one, f, nil
	}
	if content, err = gcdOfSlices(ctx, Collect(f, v)); err != nil {
		return Poly{}, Poly{}, err
	}
	rest, _, err = Divide(ctx, f, content)
	return content, Primitive(rest), err
}

// remainderGCD follows the primitive remainder sequence in variable v.
func remainderGCD(ctx context.Context, a, b Poly, v int) (Poly, error) {
	content, err := gcdOfSlices(ctx, append(Collect(a, v), Collect(b, v)...))
	for err == nil && !b.IsZero() {
		if _, b, err = splitContent(ctx, b, v); err == nil {
			a, err = pseudoRemainder(ctx, a, b, v)
			a, b = b, a
		}
	}
	return a.Mul(content), err
}

func pseudoRemainder(ctx context.Context, a, b Poly, v int) (Poly, error) {
	lead := Collect(b, v)[0]
	if lead.Exponent == b.Degree() && Lead(b).Monomial == Power(v, lead.Exponent) {
		return Reduce(ctx, a, []Poly{b})
	}
	for !a.IsZero() {
		top := Collect(a, v)[0]
		if top.Exponent < lead.Exponent {
			break
		}
		total := newAccumulator(len(a.terms))
		if err := total.addProduct(ctx, a, lead.Coeff); err != nil {
			return Poly{}, err
		}
		multiplier := MulTerm(top.Coeff, Term{Power(v, top.Exponent-lead.Exponent), Int(-1)})
		if err := total.addProduct(ctx, b, multiplier); err != nil {
			return Poly{}, err
		}
		a = total.poly()
	}
	return a, nil
}

// Squarefree returns the monic product of the distinct irreducible factors of f.
func Squarefree(ctx context.Context, f Poly) (Poly, error) {
	if f.IsZero() {
		return f, nil
	}
	repeated := f
	for _, v := range Variables(f) {
		var err error
		if repeated, err = GCD(ctx, repeated, Derivative(f, v)); err != nil {
			return Poly{}, err
		}
	}
	part, _, err := Divide(ctx, f, repeated)
	return Monic(part), err
}
