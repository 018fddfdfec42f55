package exact

import (
	"context"
	"fmt"
	"slices"
)

// Substitute replaces each variable v of f by images[v].
//
// It follows Horner's rule in all variables at once: the terms are grouped by
// their last variable, and each group is that variable's image times the image
// of a shorter polynomial. Long polynomials are thus only ever multiplied by
// single images, and each level of the recursion is summed in one pass.
func Substitute(ctx context.Context, f Poly, images []Poly) (Poly, error) {
	if last := lastVariable(f); last >= len(images) {
		return Poly{}, fmt.Errorf("variable %d has no image among %d", last, len(images))
	}
	s := substitution{images: images}
	if f.Degree() < 2 || len(f.terms) <= f.Degree() {
		return s.apply(ctx, f)
	}
	f, whole, scale := clearSubstitution(f, images)
	s.images = whole
	image, err := s.apply(ctx, f)
	return Scale(image, scale), err
}

type substitution struct {
	images []Poly
	powers map[Monomial]Poly
}

// clearSubstitution returns g, whole and scale such that f(images) is scale times
// g(whole) and neither g nor whole has denominators, which would cost a greatest
// common divisor in every operation.
func clearSubstitution(f Poly, images []Poly) (g Poly, whole []Poly, scale Scalar) {
	variables := Variables(f)
	used := make([]Poly, len(variables))
	for i, v := range variables {
		used[i] = images[v]
	}
	d, c := Denominator(used...), Denominator(f)
	if d.IsOne() {
		return Scale(f, c), images, c.Inv()
	}
	whole = make([]Poly, len(images))
	for _, v := range variables {
		whole[v] = Scale(images[v], d)
	}
	terms := slices.Clone(f.terms)
	weight, degree := c, f.Degree()
	for i, term := range terms {
		weight = weight.Mul(d.Pow(degree - term.Monomial.Degree()))
		degree = term.Monomial.Degree()
		terms[i].Coeff = term.Coeff.Mul(weight)
	}
	return Poly{terms}, whole, weight.Mul(d.Pow(degree)).Inv()
}

func (s *substitution) apply(ctx context.Context, f Poly) (Poly, error) {
	if f.Degree() <= 0 {
		return f, nil
	}
	terms := slices.Clone(f.terms)
	slices.SortStableFunc(terms, func(a, b Term) int {
		u, _ := a.Monomial.power(wordSize)
		v, _ := b.Monomial.power(wordSize)
		return u - v
	})
	total := newAccumulator(len(terms))
	for len(terms) > 0 {
		factor, count := sharedPower(terms)
		group := terms[:count]
		terms = terms[count:]
		for i := range group {
			group[i].Monomial = group[i].Monomial.Div(factor)
		}
		rest, err := s.apply(ctx, Poly{group})
		if err != nil {
			return Poly{}, err
		}
		power, err := s.power(ctx, factor)
		if err != nil {
			return Poly{}, err
		}
		if rest.Degree()+power.Degree() > MaxExponent {
			return Poly{}, errDegree
		}
		if err := total.addProduct(ctx, rest, power); err != nil {
			return Poly{}, err
		}
	}
	return total.poly(), nil
}

// sharedPower counts the first terms that have the same last variable, and
// returns the highest power of it that divides them all.
func sharedPower(terms []Term) (power Monomial, count int) {
	v, least := terms[0].Monomial.power(wordSize)
	for ; count < len(terms); count++ {
		u, e := terms[count].Monomial.power(wordSize)
		if u != v {
			break
		}
		least = min(least, e)
	}
	return Power(v, least), count
}

// power returns the image of a power of one variable.
func (s *substitution) power(ctx context.Context, m Monomial) (Poly, error) {
	v, e := m.power(wordSize)
	switch e {
	case 0:
		return one, nil
	case 1:
		return s.images[v], nil
	}
	if known, ok := s.powers[m]; ok {
		return known, nil
	}
	if s.powers == nil {
		s.powers = map[Monomial]Poly{}
	}
	power, err := Pow(ctx, s.images[v], e)
	s.powers[m] = power
	return power, err
}
