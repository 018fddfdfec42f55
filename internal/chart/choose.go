package chart

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

const (
	// manyTerms is the most to which a power may be expanded.
	manyTerms = 64
	// highExponent is the most at which a variable may give up its place.
	highExponent = 32
	// lowDegree bounds the equations that are themselves made coordinates.
	lowDegree = 8
)

// A power is a polynomial, with the highest exponent that some equations give it.
type power struct {
	base     exact.Poly
	exponent int
}

// isLong reports whether the power may have too many terms to expand.
func (p power) isLong() bool {
	products := choose(len(exact.Terms(p.base))-1, p.exponent)
	monomials := choose(len(exact.Variables(p.base)), p.base.Degree()*p.exponent)
	return min(products, monomials) > manyTerms
}

func (p power) isHigh() bool { return p.isLong() || p.exponent > highExponent }

// choose returns (a + b)!/(a! b!), or some number above manyTerms.
func choose(a, b int) int {
	count := 1
	for i := 1; i <= a && count <= manyTerms; i++ {
		count = count * (b + i) / i
	}
	return count
}

func powersOf(equations ...query.Equation) []power {
	var powers []power
	positions := map[string]int{}
	for _, e := range equations {
		for _, v := range exact.Variables(e.Value) {
			p := power{exact.Var(v), exact.DegreeIn(e.Value, v)}
			if e.Coordinates != nil {
				p.base = e.Coordinates[v]
			}
			key := exact.Key(exact.Monic(p.base))
			if i, seen := positions[key]; seen {
				powers[i].exponent = max(powers[i].exponent, p.exponent)
			} else if p.base.Degree() > 0 {
				positions[key], powers = len(powers), append(powers, p)
			}
		}
	}
	return powers
}

// IsShort reports whether an equation has a power that is too long to expand, or that hides a binomial of high degree.
func IsShort(e query.Equation) bool {
	return e.Coordinates != nil && slices.ContainsFunc(powersOf(e), func(p power) bool {
		return p.isLong() || e.Value.Degree() > highExponent && p.exponent > 1 && len(exact.Terms(p.base)) > 1
	})
}

// Of returns a chart in which no equation has a power that is too long to expand.
func Of(ctx context.Context, variables int, equations []query.Equation) (Chart, error) {
	if !slices.ContainsFunc(equations, IsShort) {
		return Plain(variables), nil
	}
	b := builder{Chart: Plain(variables), taken: make([]bool, variables), high: make([]bool, variables)}
	b.Changed = true
	powers := powersOf(equations...)
	slices.SortStableFunc(powers, func(p, q power) int {
		return cmp.Or(p.base.Degree()-q.base.Degree(), len(exact.Terms(p.base))-len(exact.Terms(q.base)))
	})
	var others []exact.Poly
	for _, p := range powers {
		if p.isHigh() {
			if err := b.place(ctx, p); err != nil {
				return Chart{}, err
			}
		} else if p.exponent > 1 && len(exact.Terms(p.base)) > 1 {
			others = append(others, p.base)
		}
	}
	// An equation of low degree that is a coordinate cannot be used to rewrite a high power.
	for _, e := range equations {
		if e.Degree() <= lowDegree {
			f, err := e.Expand(ctx)
			if err != nil {
				return Chart{}, err
			}
			others = append(others, f)
		}
	}
	for _, f := range others {
		if _, err := b.straighten(ctx, f); err != nil {
			return Chart{}, err
		}
	}
	return b.finish(ctx)
}

// A builder changes one coordinate after another.
type builder struct {
	Chart
	// taken marks the coordinates that are settled, and high those that have high exponents.
	taken, high []bool
}

// place makes sure that a high power is a monomial in the chart.
func (b *builder) place(ctx context.Context, p power) error {
	g, err := b.Express(ctx, p.base)
	if err != nil {
		return err
	}
	if len(exact.Terms(g)) == 1 {
		for _, v := range exact.Variables(g) {
			b.taken[v], b.high[v] = true, true
		}
		return nil
	}
	v, err := b.straighten(ctx, p.base)
	if v >= 0 {
		b.high[v] = true
	} else if (power{g, p.exponent}).isLong() {
		b.Coordinates, b.taken, b.high = append(b.Coordinates, p.base), append(b.taken, true), append(b.high, true)
	}
	return err
}

// straighten puts f in the place of an unsettled coordinate, and returns that place, or -1.
func (b *builder) straighten(ctx context.Context, f exact.Poly) (int, error) {
	g, err := b.Express(ctx, f)
	if err != nil {
		return -1, err
	}
	for _, v := range slices.Backward(exact.Variables(g)) {
		slope, linear := exact.Constant(exact.Derivative(g, v))
		if b.taken[v] || !linear {
			continue
		}
		images := query.Variables(0, len(b.Coordinates))
		images[v] = images[v].Add(exact.Scale(images[v].Sub(g), slope.Inv()))
		for i := range b.Inverse {
			if b.Inverse[i], err = exact.Substitute(ctx, b.Inverse[i], images); err != nil {
				return -1, err
			}
		}
		b.Coordinates[v], b.taken[v] = f, true
		return v, nil
	}
	return -1, nil
}

// finish puts the coordinates with high exponents last, so that the others lead in
// grevlex order, and relates the further coordinates to the rest.
func (b *builder) finish(ctx context.Context) (Chart, error) {
	c := Chart{Changed: true}
	position := make([]int, len(b.Coordinates))
	low := 0
	for _, high := range []bool{false, true} {
		low = len(c.Coordinates)
		for v, coordinate := range b.Coordinates {
			if b.high[v] == high {
				position[v], c.Coordinates = len(c.Coordinates), append(c.Coordinates, coordinate)
			}
		}
	}
	for _, f := range b.Inverse {
		c.Inverse = append(c.Inverse, exact.Rename(f, func(v int) int { return position[v] }))
	}
	for v := len(c.Inverse); v < len(c.Coordinates); v++ {
		g, err := exact.Substitute(ctx, c.Coordinates[v], c.Inverse)
		if err != nil {
			return Chart{}, err
		}
		relation := g.Sub(exact.Var(v))
		if slices.Min(exact.Variables(exact.FromTerms(exact.Terms(relation)[:1:1]))) < low {
			c.Relations = append(c.Relations, relation)
		} else {
			c.Loose = true
		}
	}
	return c, nil
}
