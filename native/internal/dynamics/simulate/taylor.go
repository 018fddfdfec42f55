package simulate

// A flow that cannot be made linear is solved by Taylor's method, arc by arc.
//
// Measure a series by the sum of the sizes of its terms at the end of the arc, so that a
// product measures no more than the product of the measures. Suppose that the terms of
// variable v past order K measure at most E_v. That bounds the terms of each derivative
// from order K on, and integrating divides those by at least K + 1. If the result is
// within E_v again, Picard's iteration keeps the bounds, and so the solution has them.

import (
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/circuit"
	"github.com/zariski/zariski/native/internal/real/interval"
)

const (
	// Each term should give bitsPerTerm, which makes the least work in all. Terms past exactOrder are rounded.
	bitsPerTerm, leastOrder, exactOrder = 3, 8, 5
	// maxHalvings bounds the attempts to make an arc short enough.
	maxHalvings = 40
	// roundUp covers the rounding of a sum of positive products, and tiny their underflow.
	roundUp, tiny = 1 + 1e-9, 1e-300
)

// A taylor is a flow as a circuit, with a row for the derivative of each variable.
type taylor struct {
	circuit *circuit.Circuit
	rows    [][]entry
}

func newTaylor(field []exact.Poly) *taylor {
	t := &taylor{circuit: circuit.New(), rows: make([][]entry, len(field))}
	for v, derivative := range field {
		for _, term := range exact.Terms(derivative) {
			t.rows[v] = append(t.rows[v], entry{t.circuit.Gate(term.Monomial), interval.Exactly(term.Coeff)})
		}
	}
	return t
}

// magnitude bounds the size of x times a power of two. It is zero only if x is.
func magnitude(x *interval.Value, shift int) float64 {
	if x.IsZero() {
		return 0
	}
	bound := x.Bound()
	size, _ := bound.SetMantExp(bound, shift).Float64()
	return max(size*roundUp, tiny)
}

// times bounds a product of magnitudes.
func times(x, y float64) float64 {
	if x == 0 || y == 0 {
		return 0
	}
	return max(x*y, tiny)
}

// rate is about the fastest at which a state may change, as a share of its size.
func (t *taylor) rate(state []*interval.Value) (fastest float64) {
	largest := 1.0
	for _, x := range state {
		largest = max(largest, magnitude(x, 0))
	}
	sizes := make([]float64, len(t.circuit.Gates))
	for i, g := range t.circuit.Gates {
		if sizes[i] = 1; g.Product() {
			sizes[i] = times(sizes[g.Left], sizes[g.Right])
		} else if g.Variable >= 0 {
			sizes[i] = magnitude(state[g.Variable], 0)
		}
	}
	for _, row := range t.rows {
		for _, e := range row {
			fastest = max(fastest, times(magnitude(e.value, 0), sizes[e.column])/largest)
		}
	}
	return fastest
}

// series returns the terms of the variables up to an order, by order, and those of the gates below it, by gate.
func (t *taylor) series(p interval.Precision, state []*interval.Value, duration exact.Scalar, order int, work *int) (terms, gates [][]*interval.Value) {
	zero := interval.Exactly(exact.Scalar{})
	terms, gates = [][]*interval.Value{state}, make([][]*interval.Value, len(t.circuit.Gates))
	for k := range order {
		for i, g := range t.circuit.Gates {
			next := zero
			switch {
			case g.Product():
				next, *work = p.Convolve(gates[g.Left], gates[g.Right]), *work+2+k/2
			case g.Variable >= 0:
				next = terms[k][g.Variable]
			case k == 0:
				next = interval.Exactly(exact.Int(1))
			}
			gates[i] = append(gates[i], next)
		}
		scale, term := interval.Exactly(duration.Div(exact.Int(int64(k+1)))), make([]*interval.Value, len(state))
		for v, row := range t.rows {
			sum := zero
			for _, e := range row {
				sum = p.Add(sum, p.Mul(e.value, gates[e.column][k]))
			}
			if term[v], *work = p.Mul(sum, scale), *work+len(row)+1; k >= exactOrder && term[v].Exact() && !term[v].IsZero() {
				term[v] = p.Round(term[v])
			}
		}
		terms = append(terms, term)
	}
	return terms, gates
}

// tails returns the bounds E_v for an arc that is some halvings shorter than the one expanded, or nil if it finds none.
func (t *taylor) tails(last []*interval.Value, gates [][]*interval.Value, duration exact.Scalar, halvings int) []float64 {
	const rounds, room = 8, 2
	order, count := len(gates[0]), len(gates)
	// from[i][k] measures the terms of gate i from order k up to K, and spill the products of two such terms that reach K.
	from, spill := make([][]float64, count), make([]float64, count)
	sizes := make([][]float64, count)
	for i, g := range t.circuit.Gates {
		from[i], sizes[i] = make([]float64, order+1), make([]float64, order)
		for k := order - 1; k >= 0; k-- {
			sizes[i][k] = magnitude(gates[i][k], -halvings*k)
			from[i][k] = from[i][k+1] + sizes[i][k]
		}
		for k := 1; g.Product() && k < order; k++ {
			spill[i] += times(sizes[g.Left][k], from[g.Right][order-k])
		}
	}
	step := magnitude(interval.Exactly(duration), -halvings) / float64(order+1)
	bounds, rest := make([]float64, len(last)), make([]float64, count)
	for range rounds + len(last) {
		for i, g := range t.circuit.Gates {
			if x, y := g.Left, g.Right; g.Product() {
				rest[i] = (spill[i] + times(rest[x], from[y][0]+rest[y]) + times(from[x][0], rest[y])) * roundUp
			} else if g.Variable >= 0 {
				rest[i] = magnitude(last[g.Variable], -halvings*order) + bounds[g.Variable]
			}
		}
		within := true
		for v, row := range t.rows {
			sum := 0.0
			for _, e := range row {
				sum += times(magnitude(e.value, 0), rest[e.column])
			}
			if bound := times(sum, step) * roundUp; !(bound <= bounds[v]) {
				within, bounds[v] = false, bound*room
			}
		}
		if !(slices.Max(bounds) < math.Inf(1)) {
			break
		} else if within {
			return bounds
		}
	}
	return nil
}

// expand returns an arc from a state, for as much of a duration as keeps the tails near the precision, or nil.
func (t *taylor) expand(p interval.Precision, state []*interval.Value, duration exact.Scalar, work *int) *arc {
	order := max(leastOrder, int(p)/bitsPerTerm)
	terms, gates := t.series(p, state, duration, order, work)
	// The last terms show about how much too long the arc is.
	largest, halvings := new(big.Float), 0
	for _, x := range state {
		largest = larger(largest, x.Bound())
	}
	if largest.Sign() == 0 {
		largest.SetInt64(1)
	}
	for _, x := range terms[order] {
		if x.Unknown() {
			return nil
		} else if !x.IsZero() {
			halvings = max(halvings, (x.Bound().MantExp(nil)-largest.MantExp(nil)+int(p)+order/2)/order)
		}
	}
	size, _ := largest.Float64()
	for last := halvings + maxHalvings; halvings < last; halvings++ {
		*work += order * len(gates) / 2
		bounds := t.tails(terms[order], gates, duration, halvings)
		if bounds == nil || slices.Max(bounds) > max(math.Ldexp(size, order/2-int(p)), math.Sqrt(tiny)*math.Ldexp(1, -int(p)/2)) {
			continue
		}
		shorter := exact.Int(2).Pow(-halvings)
		a := &arc{precision: p, duration: duration.Mul(shorter), stretch: 1, terms: terms, tails: make([]*big.Float, len(state))}
		for k := 1; k <= order && halvings > 0; k++ {
			factor := interval.Exactly(shorter.Pow(k))
			for v, x := range terms[k] {
				terms[k][v] = p.Mul(x, factor)
			}
		}
		for v, bound := range bounds {
			if bound > 0 {
				a.tails[v] = big.NewFloat(bound)
			}
		}
		return a
	}
	return nil
}

func larger(x, y *big.Float) *big.Float {
	if x.Cmp(y) < 0 {
		return y
	}
	return x
}

func sign(s exact.Scalar) int {
	sign, _ := exact.Sign(s)
	return sign
}
