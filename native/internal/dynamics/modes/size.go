package modes

// The size of the equations that the envelopes lack, read off the exponents of a chart.
//
// The polynomials of degree D in n coordinates number (D+n choose n). Their values on a
// chart lie in the span of about V·Dᵈ/d! monomials, where V is the product of the widths of
// the exponents of its d symbols. Equations must appear where the first count passes the
// second, and without a coincidence they do not before. Only wide symbols count, since narrow
// ones often coincide. A torus that keeps the set is divided out first, as interpolation can
// do the same. This decides how to answer, and no answer's truth rests on it.

import (
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/toric"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// A symbol is wide if its exponents span at least wideSymbol steps.
	wideSymbol = 13
	// Interpolation reaches system.MaxMonomials, and quotientMonomials on a quotient by a torus.
	quotientMonomials = 3000
	// Several equations of a quotient can be saturated or expanded to restorableExcess times the former.
	restorableExcess = 100
)

// A Size says how large some equations are.
type Size struct {
	// Degree is that of the first equations.
	Degree int
	// excess is their monomials over as many as interpolation reaches.
	excess float64
}

// TooLarge reports whether interpolation cannot reach the equations.
func (s Size) TooLarge() bool { return s.excess > 1 }

// Missing returns the size of the largest equations that the analysis lacks.
func (a *Analysis) Missing() (largest Size, err error) {
	note := func(s Size) {
		if s.excess > largest.excess {
			largest = s
		}
	}
	err = attempt(func() {
		for _, i := range a.slack() {
			for _, p := range a.parts(i) {
				note(a.size(p.chart, a.walker.best[i].dimension()))
			}
		}
		for _, q := range a.partial {
			if top := a.topDegree(q); !a.aligned(q) {
				note(Size{top, monomials(top, a.system.Vars) / system.MaxMonomials})
			}
		}
	})
	return largest, err
}

// aligned reports whether one change of coordinates for the whole system makes the equations
// of all a location's nodes short, so that their ideals can be intersected there.
func (a *Analysis) aligned(location int) bool {
	var modes []exact.Poly
	for _, i := range a.cover.at(location) {
		for _, u := range a.generators(a.cover.nodes[i].envelope) {
			for j, mode := range a.cover.nodes[i].modes {
				if mode = exact.Monic(mode); u[j] != 0 && u.Degree() >= wideSymbol && !slices.ContainsFunc(modes, mode.Equal) {
					modes = append(modes, mode)
				}
			}
		}
	}
	return a.system.Transformable() && len(a.rootsIn(modes)) == 0 && len(modes) == len(a.echelon(modes)) && len(modes) <= a.system.Vars
}

func monomials(degree, coordinates int) float64 {
	count := 1.0
	for i := 1; i <= coordinates; i++ {
		count *= float64(degree+i) / float64(i)
	}
	return count
}

// size is that of the equations of a chart whose set has some dimension.
func (w *worker) size(c chart, dimension int) Size {
	o := w.outline(c)
	var values []factored
	for _, r := range slices.Concat(o.rest, o.monomials) {
		values = append(values, w.factor(c, r.value))
	}
	coordinates := len(values)
	for _, l := range c.levels {
		for _, value := range l.values {
			if !value.IsZero() {
				values = append(values, w.factor(c, value))
			}
		}
	}
	products := make([]toric.Relation, len(values))
	for j := range products {
		products[j] = make(toric.Relation, len(values))
		products[j][j] = 1
	}
	whole := estimate(c.widths(values, products), coordinates, dimension, system.MaxMonomials)
	// Equations come back from a quotient quickly only if there is one, and it need not be expanded.
	single := coordinates-dimension == 1 && w.system.Transformable()
	if !w.system.Affine() || !single && whole.excess > restorableExcess {
		return whole
	}
	// The symbols that only scale the values are a torus, whose invariants are the relations.
	weights := make([][]int, len(values))
	for symbol := range c.symbols {
		scales := !slices.ContainsFunc(values, func(f factored) bool { return exact.DegreeIn(f.rest, 2*symbol) > 0 })
		for j := 0; j < len(values) && scales; j++ {
			weights[j] = append(weights[j], values[j].exponents[symbol])
		}
	}
	if len(values) == 0 || len(weights[0]) == 0 {
		return whole
	}
	invariants := must(toric.Basis(w.ctx, weights))
	torus := len(values) - len(invariants)
	quotient := estimate(c.widths(values, invariants), coordinates-torus, dimension-torus, quotientMonomials)
	return Size{whole.Degree, min(whole.excess, quotient.excess)}
}

// widths returns each symbol's degree in some products of values, over a common denominator.
func (c chart) widths(values []factored, products []toric.Relation) []int {
	widths := make([]int, c.symbols)
	for symbol := range widths {
		var lowest, highest, step int
		denominators := make([]int, len(values))
		for _, u := range products {
			powers, low := make([]int, len(values)), 0
			for j, f := range values {
				powers[slices.IndexFunc(values, func(g factored) bool { return g.rest.Equal(f.rest) })] += u[j]
				low += u[j] * f.exponents[symbol]
			}
			high := low
			for j, power := range powers {
				high, denominators[j] = high+power*exact.DegreeIn(values[j].rest, 2*symbol), max(denominators[j], -power)
			}
			lowest, highest, step = min(lowest, low), max(highest, high), gcd(step, low)
		}
		widths[symbol] = highest - lowest
		for j, f := range values {
			widths[symbol] += denominators[j] * exact.DegreeIn(f.rest, 2*symbol)
			for _, term := range exact.Terms(f.rest) {
				step = gcd(step, term.Monomial.Exponent(2*symbol))
			}
		}
		widths[symbol] /= max(1, step)
	}
	return widths
}

func estimate(widths []int, coordinates, dimension int, reach float64) Size {
	slices.Sort(widths)
	volume := 1.0
	for _, width := range widths[max(0, len(widths)-max(0, dimension)):] {
		if width >= wideSymbol {
			volume *= float64(width)
		}
	}
	degree := 1
	// The degree of the set bounds that of its equations.
	for ; float64(degree) < min(volume, maxExponent); degree += 1 + degree/32 {
		values := volume * math.Pow(float64(degree), float64(dimension)) / math.Gamma(float64(dimension+1))
		if monomials(degree, coordinates) > values {
			break
		}
	}
	return Size{degree, monomials(degree, coordinates) / reach}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
