// Package numeric looks for solutions and extreme values in floating point. What
// it finds is only a suggestion, to be checked exactly.
package numeric

import (
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A Poly is a polynomial with rounded coefficients, in variables numbered from zero.
type Poly []term

type term struct {
	coefficient float64
	// factors lists each variable as often as its exponent.
	factors []int
}

// Float rounds a scalar that has no parameters.
func Float(c exact.Scalar) float64 {
	if r, rational := c.Rat(); rational {
		x, _ := r.Float64()
		return x
	}
	rounded, _ := exact.Float(c, 53)
	x, _ := rounded.Float64()
	return x
}

// Compile rounds f, and numbers its variables by their places in a rising list.
func Compile(f exact.Poly, variables []int) Poly {
	p := make(Poly, len(exact.Terms(f)))
	for i, t := range exact.Terms(f) {
		p[i] = term{Float(t.Coeff), make([]int, 0, t.Monomial.Degree())}
		for v, e := range t.Monomial.All() {
			place, _ := slices.BinarySearch(variables, v)
			for range e {
				p[i].factors = append(p[i].factors, place)
			}
		}
	}
	return p
}

// Steps is the cost of a value or a gradient.
func (p Poly) Steps() int {
	operations := 0
	for _, t := range p {
		operations += 2 + len(t.factors)
	}
	return 2 + operations/4
}

func (p Poly) curvedIn(v int) bool {
	return slices.ContainsFunc(p, func(t term) bool {
		i := slices.Index(t.factors, v)
		return i >= 0 && slices.Contains(t.factors[i+1:], v)
	})
}

// Value returns p(x), and the sum of the sizes of its terms, by which rounding errors are judged.
func (p Poly) Value(x []float64) (value, size float64) {
	for _, t := range p {
		product := t.coefficient
		for _, v := range t.factors {
			product *= x[v]
		}
		value, size = value+product, size+math.Abs(product)
	}
	return value, size
}

// Gradient overwrites g with the gradient of p at x.
func (p Poly) Gradient(x, g []float64) {
	clear(g)
	before := make([]float64, 0, 32)
	for _, t := range p {
		before = before[:0]
		product := t.coefficient
		for _, v := range t.factors {
			before = append(before, product)
			product *= x[v]
		}
		after := 1.0
		for i, v := range slices.Backward(t.factors) {
			g[v] += before[i] * after
			after *= x[v]
		}
	}
}

// Round returns a short fraction within a tolerance of x: the first such convergent of
// its continued fraction. It returns zero if x is not finite.
func Round(x, tolerance float64) exact.Scalar {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return exact.Scalar{}
	}
	p, q, lastP, lastQ := math.Round(x), 1.0, 1.0, 0.0
	for rest := x - p; math.Abs(x-p/q) > tolerance; {
		whole := math.Round(1 / rest)
		rest = 1/rest - whole
		p, q, lastP, lastQ = whole*p+lastP, whole*q+lastQ, p, q
		if !(math.Abs(p)+math.Abs(q) < 1<<50) {
			return exact.FromRat(new(big.Rat).SetFloat64(x))
		}
	}
	if math.Abs(p) >= 1<<50 {
		return exact.FromRat(new(big.Rat).SetFloat64(p))
	}
	return exact.Frac(int64(p), int64(q))
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func norm(a []float64) float64 { return math.Sqrt(dot(a, a)) }

// addScaled adds c·b to a.
func addScaled(a, b []float64, c float64) {
	for i, x := range b {
		a[i] += c * x
	}
}
