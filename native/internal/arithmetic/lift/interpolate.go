package lift

import (
	"context"
	"fmt"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// Sparse interpolation needs the values of polynomials, and the oracle gives
// those of quotients N/D. If D is a monomial, N/D is a Laurent polynomial, and
// that is as good. Otherwise restrict N/D to the line from a fixed random point
// s to x. It stays in lowest terms there, so univariate interpolation finds the
// restriction of D up to a factor, and with it D(x)/D(s): the value of a
// polynomial as sparse as D. Once D is known, each value of N costs one image.
//
// Which case a slot is in is not known beforehand, so the first line and the
// Laurent interpolation grow side by side until one of them ends.

const (
	// headStart is the number of points by which the first line lags, so that
	// Laurent polynomials of one or two terms need no line.
	headStart = 3
	// maxLine bounds the degrees of a numerator and its denominator together.
	maxLine = 2048
)

var errTooLarge = fmt.Errorf("%w: a coefficient is too large to interpolate", ErrUnlucky)

// interpolate finds the fraction in every slot, with no knowledge of its terms.
func interpolate(ctx context.Context, o *oracle) ([]fraction, error) {
	values, err := o.values(ctx, o.start)
	if err != nil {
		return nil, err
	}
	if len(o.start) == 0 {
		return constants(values), nil
	}
	g := newProgression(o.field, o.start, o.rng)
	// A second image shows the terms that vanish by accident in the first.
	if _, err := o.values(ctx, g.point(1)); err != nil {
		return nil, err
	}
	width := len(o.slots)
	dens, err := denominators(ctx, o, g)
	if err != nil {
		return nil, err
	}
	nums, err := newSparse(g, width, func(x []uint32) ([]uint32, error) {
		values, err := o.values(ctx, x)
		if err != nil {
			return nil, err
		}
		products := make([]uint32, width)
		for i := range products {
			products[i] = o.field.Mul(values[i], dens[i].at(o.field, x))
		}
		return products, nil
	}).solve(ctx)
	if err != nil {
		return nil, err
	}
	if len(o.slots) > width {
		return nil, errMismatch
	}
	fractions := make([]fraction, width)
	for i := range fractions {
		fractions[i] = newFraction(o.field, nums[i], dens[i])
	}
	return fractions, nil
}

func constants(values []uint32) []fraction {
	fractions, terms := make([]fraction, len(values)), make(laurent, len(values))
	for i, v := range values {
		if terms[i].coeff = v; v != 0 {
			fractions[i].num = terms[i : i+1]
		}
	}
	return fractions
}

// A profile holds the total degrees of the fraction in one slot.
type profile struct{ slot, num, den int }

// denominators returns, for each slot, a polynomial whose product with the
// slot's fraction is a Laurent polynomial.
func denominators(ctx context.Context, o *oracle, g *progression) ([]laurent, error) {
	dens := make([]laurent, len(o.slots))
	for i := range dens {
		dens[i] = one(len(o.start))
	}
	profiles, err := survey(ctx, o, g)
	if err != nil || len(profiles) == 0 {
		return dens, err
	}
	found, err := newSparse(g, len(profiles), func(x []uint32) ([]uint32, error) {
		return denominatorValues(ctx, o, profiles, x)
	}).solve(ctx)
	for i, den := range found {
		dens[profiles[i].slot] = den
	}
	return dens, err
}

// survey returns the profiles of the slots that are not seen to be Laurent
// polynomials.
func survey(ctx context.Context, o *oracle, g *progression) ([]profile, error) {
	direct := newSparse(g, len(o.slots), func(x []uint32) ([]uint32, error) { return o.values(ctx, x) })
	measured := make([]*profile, len(o.slots))
	for n, open := 2, true; open; n += 1 + n/8 {
		if n > maxLine {
			return nil, errTooLarge
		}
		if err := direct.extend(n); err != nil {
			return nil, err
		}
		open = false
		first := line{oracle: o, end: g.point(1)}
		for i := range measured {
			if direct.sequences[i].settled() {
				measured[i] = &profile{slot: i}
			} else if measured[i] == nil && n > headStart+2 {
				var err error
				if measured[i], err = first.measure(ctx, i, n-headStart); err != nil {
					return nil, err
				}
			}
			open = open || measured[i] == nil
		}
	}
	var profiles []profile
	for _, p := range measured {
		if p.den > 0 {
			profiles = append(profiles, *p)
		}
	}
	return profiles, nil
}

// denominatorValues returns D(x)/D(start) for the denominator D of each profile.
func denominatorValues(ctx context.Context, o *oracle, profiles []profile, x []uint32) ([]uint32, error) {
	l, r := line{oracle: o, end: x}, modunivariate.Ring{Field: o.field}
	ratios := make([]uint32, len(profiles))
	for i, p := range profiles {
		_, den, err := l.fraction(ctx, p.slot, p.num+p.den+1, func(num, _ modunivariate.Poly) bool { return len(num) <= p.num+1 })
		if err != nil {
			return nil, err
		}
		if len(den) == 0 || den[0] == 0 {
			return nil, errMismatch
		}
		ratios[i] = o.field.Mul(r.Eval(den, 1), o.field.Inv(den[0]))
	}
	return ratios, nil
}

// A line passes through the oracle's start at time 0 and through end at time 1.
// It is sampled at the times 0, 1, 2, ...
type line struct {
	*oracle
	end     []uint32
	samples [][]uint32
}

// measure returns the profile of a slot, or nil unless n points show it with
// one to spare.
func (l *line) measure(ctx context.Context, slot, n int) (*profile, error) {
	num, den, err := l.fraction(ctx, slot, n, func(num, den modunivariate.Poly) bool { return len(num)+len(den) <= n })
	if err != nil || len(num) == 0 {
		return nil, err
	}
	return &profile{slot, len(num) - 1, len(den) - 1}, nil
}

// fraction runs through the fractions that interpolate a slot at the first n times,
// by falling degree of the numerator, and returns the first good one, or nil.
// They are the steps of Euclid's algorithm on the interpolating polynomial and
// the polynomial that vanishes at those times.
func (l *line) fraction(ctx context.Context, slot, n int, good func(num, den modunivariate.Poly) bool) (num, den modunivariate.Poly, err error) {
	for len(l.samples) < n {
		values, err := l.values(ctx, between(l.field, l.start, l.end, uint32(len(l.samples))))
		if err != nil {
			return nil, nil, err
		}
		l.samples = append(l.samples, values)
	}
	f, r := l.field, modunivariate.Ring{Field: l.field}
	nodes := modunivariate.Poly{1}
	for time := range uint32(n) {
		miss := f.Sub(l.samples[time][slot], r.Eval(num, time))
		num = r.Add(num, r.Scale(nodes, f.Mul(miss, f.Inv(r.Eval(nodes, time)))))
		nodes = r.Mul(nodes, modunivariate.Poly{f.Neg(time), 1})
	}
	den = modunivariate.Poly{1}
	for lastNum, lastDen := nodes, modunivariate.Poly(nil); !good(num, den); {
		if len(num) == 0 {
			return nil, nil, ctx.Err()
		}
		quotient, remainder := r.DivMod(lastNum, num)
		lastNum, num = num, remainder
		lastDen, den = den, r.Sub(lastDen, r.Mul(quotient, den))
	}
	return num, den, ctx.Err()
}

// between returns a + time*(b - a).
func between(f modular.Field, a, b []uint32, time uint32) []uint32 {
	x := make([]uint32, len(a))
	for i := range x {
		x[i] = f.Add(a[i], f.Mul(time, f.Sub(b[i], a[i])))
	}
	return x
}
