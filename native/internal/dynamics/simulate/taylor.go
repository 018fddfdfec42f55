package simulate

// A flow that cannot be made linear is solved by Taylor's method, in short arcs.
//
// Let M_v bound the derivative of variable v wherever each variable is within r_v of its
// start, over the complex numbers. If R·M_v ≤ r_v for every v, Picard's iteration stays
// there for all complex times up to R. By Cauchy's estimate the term of order k at time
// qR is then at most r_v·q^k, and so those past any order sum to a geometric tail.

import (
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/circuit"
	"github.com/zariski/zariski/native/internal/real/interval"
)

const (
	// An arc is at most 2^-arcShift of the time R for which the solution is bounded.
	arcShift = 2
	// R is a power of two, at most maxShift from 1.
	maxShift = 300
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

func magnitude(x *interval.Value) float64 {
	bound, _ := x.Bound().Float64()
	return max(bound*roundUp, tiny)
}

// reach returns the largest power of two R, up to some, for which it finds the bounds r_v, and those.
func (t *taylor) reach(state []*interval.Value, shift int) (int, []float64, bool) {
	const rounds, room = 8, 1.25
	sizes, gates := make([]float64, len(state)), make([]float64, len(t.circuit.Gates))
	weights := make([][]float64, len(state))
	for v, x := range state {
		sizes[v] = magnitude(x)
		for _, e := range t.rows[v] {
			weights[v] = append(weights[v], magnitude(e.value))
		}
	}
	for ; shift > -maxShift; shift-- {
		radii := make([]float64, len(state))
		for range rounds + len(state) {
			for i, g := range t.circuit.Gates {
				if gates[i] = 1; g.Product() {
					gates[i] = max(gates[g.Left]*gates[g.Right]*roundUp, tiny)
				} else if g.Variable >= 0 {
					gates[i] = (sizes[g.Variable] + radii[g.Variable]) * roundUp
				}
			}
			within := true
			for v, row := range t.rows {
				speed := 0.0
				for k, e := range row {
					speed += max(weights[v][k]*gates[e.column], tiny)
				}
				if way := math.Ldexp(speed*roundUp, shift) + min(speed, tiny); !(way <= radii[v]) {
					within, radii[v] = false, way*room
				}
			}
			if !(slices.Max(radii) < math.Inf(1)) {
				break
			} else if within {
				return shift, radii, true
			}
		}
	}
	return 0, nil, false
}

// degrees bounds the degree in time of each variable's solution from a state: 0 for
// one that rests, and -1 for one that is not seen to be a polynomial.
func (t *taylor) degrees(state []*interval.Value) []int {
	const zero, maxDegree = -2, 12
	degrees, gates := make([]int, len(state)), make([]int, len(t.circuit.Gates))
	sweep := func(update func(v, degree int) bool) (changed bool) {
		for i, g := range t.circuit.Gates {
			switch left, right := gates[g.Left], gates[g.Right]; {
			case g.Variable >= 0:
				gates[i] = degrees[g.Variable]
			case min(left, right) < 0:
				gates[i] = min(left, right)
			default:
				gates[i] = left + right
			}
		}
		for v, row := range t.rows {
			degree := 0
			for _, e := range row {
				if d := gates[e.column]; degree < 0 || d == -1 || d >= maxDegree {
					degree = -1
				} else {
					degree = max(degree, d+1)
				}
			}
			changed = update(v, degree) || changed
		}
		return changed
	}
	// Variables that are zero stay so if each term of their derivatives has one of them.
	for v, x := range state {
		if degrees[v] = -1; x.IsZero() {
			degrees[v] = zero
		}
	}
	leaves := func(v, degree int) bool {
		if degrees[v] != zero || degree == 0 {
			return false
		}
		degrees[v] = -1
		return true
	}
	settles := func(v, degree int) bool {
		if degrees[v] != -1 || degree < 0 {
			return false
		}
		degrees[v] = degree
		return true
	}
	for _, update := range []func(v, degree int) bool{leaves, settles} {
		for changed := true; changed; {
			changed = sweep(update)
		}
	}
	for v, degree := range degrees {
		if degree == zero {
			degrees[v] = 0
		}
	}
	return degrees
}

// expand returns an arc from a state, for as much of a duration as the bounds allow, or nil if there are none.
func (m *machine) expand(t *taylor, state []*interval.Value, duration exact.Scalar) *arc {
	// The duration is at most 2^wanted.
	const spare = 16
	wanted := interval.Exactly(duration).Bound().MantExp(nil)
	shift, radii, found := t.reach(state, min(wanted+spare, m.shift+1, maxShift))
	if !found {
		return nil
	}
	m.shift = shift
	if longest := exact.Int(2).Pow(shift - arcShift); sign(duration.Sub(longest)) > 0 {
		duration, wanted = longest, shift-arcShift
	}
	p, ratio, degrees := m.precision, max(shift-wanted, arcShift), t.degrees(state)
	order := max(int(p)/ratio, slices.Max(degrees))
	a := &arc{precision: p, duration: duration, stretch: 1, terms: [][]*interval.Value{slices.Clone(state)}, tails: make([]*big.Float, len(state))}
	for v, degree := range degrees {
		if degree < 0 {
			a.tails[v] = new(big.Float).SetMantExp(big.NewFloat(radii[v]), 1-ratio*(order+1))
		}
	}
	zero := interval.Exactly(exact.Scalar{})
	series := make([][]*interval.Value, len(t.circuit.Gates))
	for k := range order {
		for i, g := range t.circuit.Gates {
			next := zero
			switch {
			case g.Product():
				next, m.work = p.Convolve(series[g.Left], series[g.Right]), m.work+1+k
			case g.Variable >= 0:
				if next = a.terms[k][g.Variable]; degrees[g.Variable] < 0 && !next.IsZero() {
					next = p.Round(next)
				}
			case k == 0:
				next = interval.Exactly(exact.Int(1))
			}
			series[i] = append(series[i], next)
		}
		scale, term := interval.Exactly(duration.Div(exact.Int(int64(k+1)))), make([]*interval.Value, len(state))
		for v, row := range t.rows {
			sum := zero
			for _, e := range row {
				sum = p.Add(sum, p.Mul(e.value, series[e.column][k]))
			}
			term[v], m.work = p.Mul(sum, scale), m.work+len(row)+1
		}
		a.terms = append(a.terms, term)
	}
	return a
}

func sign(s exact.Scalar) int {
	sign, _ := exact.Sign(s)
	return sign
}
