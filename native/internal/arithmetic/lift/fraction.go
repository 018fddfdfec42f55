package lift

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// A laurent is a polynomial in the parameters and their inverses.
type laurent []term

type term struct {
	exps  []int
	coeff uint32
}

func (l laurent) at(f modular.Field, x []uint32) uint32 {
	var sum uint32
	for _, t := range l {
		sum = f.Add(sum, f.Mul(t.coeff, monomialAt(f, t.exps, x)))
	}
	return sum
}

// A fraction is a quotient of coprime polynomials in the parameters, scaled so
// that the lexicographically first term of the denominator has coefficient 1.
// Without parameters the denominator is left out.
type fraction struct{ num, den laurent }

// one returns the constant 1 in n parameters.
func one(n int) laurent { return laurent{{make([]int, n), 1}} }

// newFraction normalises num/den, whose only common factors are monomials.
func newFraction(f modular.Field, num, den laurent) fraction {
	first := slices.MinFunc(den, func(a, b term) int { return slices.Compare(a.exps, b.exps) })
	lowest := slices.Clone(first.exps)
	for _, t := range slices.Concat(num, den) {
		for i, e := range t.exps {
			lowest[i] = min(lowest[i], e)
		}
	}
	scale := f.Inv(first.coeff)
	normalise := func(l laurent) (normal laurent) {
		for _, t := range l {
			exps := slices.Clone(t.exps)
			for i := range exps {
				exps[i] -= lowest[i]
			}
			normal = append(normal, term{exps, f.Mul(t.coeff, scale)})
		}
		return normal
	}
	return fraction{normalise(num), normalise(den)}
}

// reuseTerms finds the fractions at a new prime on the guess that they have the same
// terms as in an earlier table. That takes one image for each unknown of the
// largest fraction, and one to test the guess. It returns nil if the guess fails.
func reuseTerms(ctx context.Context, o *oracle, earlier table) ([]fraction, error) {
	count := 0
	for i, f := range earlier.fractions {
		o.locate(slot{poly: earlier.slots[i].poly, monomial: earlier.slots[i].monomial})
		count = max(count, f.size())
	}
	points, values, err := sample(ctx, o, count)
	if err != nil || len(o.slots) > len(earlier.slots) {
		return nil, err
	}
	fractions := make([]fraction, len(o.slots))
	for i, f := range earlier.fractions {
		kernel, err := modlinalg.Kernel(ctx, o.field, f.conditions(o.field, points, values, i))
		if err != nil || kernel.Rows != 1 || slices.Contains(kernel.Row(0), 0) {
			return nil, err
		}
		terms := slices.Concat(f.num, f.den)
		for k := range terms {
			terms[k].coeff = kernel.At(0, k)
		}
		fractions[i] = newFraction(o.field, terms[:len(f.num)], terms[len(f.num):])
	}
	return fractions, nil
}

func (f fraction) size() int { return len(f.num) + len(f.den) }

// conditions returns the linear equations num(x) = value * den(x) on the
// coefficients of a fraction with the terms of f, for the values in one slot.
func (f fraction) conditions(field modular.Field, points, values [][]uint32, slot int) modlinalg.Matrix {
	m := modlinalg.New(f.size(), f.size())
	for j, x := range points[:f.size()] {
		for k, t := range f.num {
			m.Set(j, k, monomialAt(field, t.exps, x))
		}
		for k, t := range f.den {
			m.Set(j, len(f.num)+k, field.Neg(field.Mul(values[j][slot], monomialAt(field, t.exps, x))))
		}
	}
	return m
}

// sample evaluates the slots at random points, and skips the unlucky ones.
func sample(ctx context.Context, o *oracle, count int) (points, values [][]uint32, err error) {
	for failures := 0; len(points) < count; {
		x := randomValues(o.field, len(o.start), o.rng)
		v, err := o.values(ctx, x)
		if err == nil {
			points, values = append(points, x), append(values, v)
		} else if failures++; !errors.Is(err, ErrUnlucky) || failures > len(points)+1 {
			return nil, nil, err
		}
	}
	return points, values, nil
}
