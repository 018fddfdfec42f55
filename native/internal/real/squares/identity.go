// Package squares shows polynomials to be positive on a set by writing them with
// sums of squares. A semidefinite program suggests the squares, and an exact check decides.
package squares

import (
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/boxes"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/numeric"
)

const (
	// maxBasis is the most monomials that one unknown polynomial may have.
	maxBasis = 1500
	// maxPaired is the most inequalities whose products are all used.
	maxPaired = 8
)

// An Identity says that a polynomial, which depends linearly on some unknown
// numbers, is a sum of weighted squares and of multiples of polynomials that vanish.
type Identity struct {
	// The polynomial is Constant plus the sum of each unknown times its entry of Linear.
	Constant exact.Poly
	Linear   []exact.Poly
	// Sums has the one of weight 1 first.
	Sums []Sum
	// Vanishing are zero on the set, and each gets an unknown factor of its own.
	Vanishing []exact.Poly
}

// A Sum is Weight·bᵀ·G·b, for the vector b of its basis and an unknown positive semidefinite matrix G.
type Sum struct {
	// Weight is not negative on the set, and is positive if Strict.
	Weight exact.Poly
	Strict bool
	Basis  []exact.Poly
	// Marginal asks for G to be as far inside the cone as it can be.
	Marginal bool
}

// Monomials lists those up to a degree in some variables, by rising degree.
func Monomials(t *formula.Table, variables []int, degree int) []exact.Poly {
	list := []exact.Poly{exact.Const(exact.Int(1))}
	for _, v := range variables {
		for i := 0; i < len(list); i++ {
			if t.Meter.Spend(10); len(list) > maxBasis {
				t.Meter.GiveUp()
			}
			if list[i].Degree() < degree {
				list = append(list, list[i].Mul(exact.Var(v)))
			}
		}
	}
	slices.SortStableFunc(list, func(a, b exact.Poly) int { return a.Degree() - b.Degree() })
	return list
}

// On returns an identity, with a left side of zero and terms up to a degree, for the set where some atoms hold.
func On(t *formula.Table, atoms []formula.Atom, variables []int, degree int) Identity {
	var id Identity
	weights := []Sum{{Weight: exact.Const(exact.Int(1)), Strict: true}}
	for _, a := range atoms {
		switch f, signs := a.Oriented(); {
		case signs == formula.NonZero || f.Degree() > degree:
		case signs == formula.Zero:
			for _, m := range Monomials(t, variables, degree-f.Degree()) {
				id.Vanishing = append(id.Vanishing, t.Mul(Normalise(f), m))
			}
		default:
			weights = append(weights, Sum{Weight: Normalise(f), Strict: signs == formula.Positive})
		}
	}
	// Only a product lets weights of odd degree reach the top degree. Opposite bounds are replaced by theirs.
	single := weights[1:]
	opposed := make([]bool, len(weights))
	for i, a := range single {
		for j, b := range single[:i] {
			opposite := a.Weight.Degree() == 1 && b.Weight.Degree() == 1 && exact.Monic(a.Weight).Sub(exact.Monic(b.Weight)).Degree() <= 0
			if opposite && formula.SignOf(exact.Lead(a.Weight).Coeff) != formula.SignOf(exact.Lead(b.Weight).Coeff) {
				opposed[i+1], opposed[j+1] = true, true
				weights = append(weights, product(t, a, b))
			}
		}
	}
	var unopposed []Sum
	for i, w := range weights {
		if i >= len(opposed) || !opposed[i] {
			id.Sums = append(id.Sums, w)
		}
		if i > 0 && i < len(opposed) && !opposed[i] {
			unopposed = append(unopposed, w)
		}
	}
	for i, a := range unopposed[:min(len(unopposed), maxPaired)] {
		for _, b := range unopposed[:i] {
			if a.Weight.Degree()%2+b.Weight.Degree()%2 == 2 && a.Weight.Degree()+b.Weight.Degree() <= degree {
				id.Sums = append(id.Sums, product(t, a, b))
			}
		}
	}
	for i, s := range id.Sums {
		id.Sums[i].Basis, id.Sums[i].Marginal = Monomials(t, variables, (degree-s.Weight.Degree())/2), true
	}
	return id
}

func product(t *formula.Table, a, b Sum) Sum {
	return Sum{Weight: Normalise(t.Mul(a.Weight, b.Weight)), Strict: a.Strict && b.Strict}
}

// Normalise scales f by a power of two, so that its largest coefficient is about one.
func Normalise(f exact.Poly) exact.Poly { return exact.Scale(f, exact.Int(2).Pow(-Magnitude(f))) }

// Magnitude returns about the binary logarithm of the largest coefficient of some rational polynomials.
func Magnitude(fs ...exact.Poly) int {
	largest := math.MinInt
	for _, f := range fs {
		for _, term := range exact.Terms(f) {
			r, _ := term.Coeff.Rat()
			largest = max(largest, r.Num().BitLen()-r.Denom().BitLen())
		}
	}
	if largest == math.MinInt {
		return 0
	}
	return largest
}

// A Chart replaces some variables by affine functions of themselves, each of which can be inverted.
type Chart map[int]exact.Poly

// Fit returns a chart in which the bounded sides of a box run from about -1 to 1.
func Fit(variables []int, box []boxes.Interval) Chart {
	chart := Chart{}
	for i, side := range box {
		if radius := (side.Hi - side.Lo) / 2; side.Bounded() && radius > 1e-9 {
			scale := exact.Int(2).Pow(int(math.Round(math.Log2(radius))))
			chart[variables[i]] = exact.Scale(exact.Var(variables[i]), scale).Add(exact.Const(numeric.Round(side.Middle(), radius/2)))
		}
	}
	return chart
}

// Poly writes f in the chart.
func (c Chart) Poly(t *formula.Table, f exact.Poly) exact.Poly {
	for _, v := range exact.Variables(f) {
		if image, found := c[v]; found {
			f = t.Compose(f, v, image)
		}
	}
	return f
}

// Atoms writes a conjunction in the chart.
func (c Chart) Atoms(t *formula.Table, atoms []formula.Atom) []formula.Atom {
	return formula.All(atoms).Map(func(a formula.Atom) formula.Formula { return t.Atom(c.Poly(t, a.Poly.Poly), a.Signs) }).Atoms()
}
