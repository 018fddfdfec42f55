package simulate

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/real/interval"
)

// Where it can be, a flow is made linear, y' = Ay, on the variables and the monomials in their
// derivatives. Its solution is the sum of the terms y_k = (At)^k y/k!. Once k is
// twice the norm of At each term is at most half the one before, so all that follow
// add up to no more than the last. A coordinate that depends only on coordinates
// where the last term is zero has no tail at all, and so stays exact.

const (
	// maxStretch bounds the norm of At for a series that does not end.
	maxStretch = 200
	// exactTerms is how long a series is given to end before it is rounded.
	exactTerms = 32
	// exactWork shortens that for a large flow, whose exact terms soon grow long.
	exactWork = 1024
	// maxLifting bounds the monomials that may be added to the variables.
	maxLifting = 200
)

// A flow is a location's differential equation at fixed parameters.
type flow struct {
	field system.Map
	// taylor is set, in place of monomials and rows, if the flow is not made linear.
	taylor *taylor
	// variations extends taylor to the derivatives by the start, once a drift has needed them.
	variations *taylor
	// monomials begin with the variables.
	monomials []exact.Monomial
	rows      [][]entry
	// norm bounds the row sums of A without the column of 1, which only the first term has.
	norm float64
	// entries counts the rows and their entries.
	entries int
}

type entry struct {
	column int
	value  *interval.Value
}

func newFlow(ctx context.Context, field system.Map) *flow {
	if alone := (system.System{Vars: len(field), Flows: []system.Map{field}}); alone.Liftable() {
		if f := linearFlow(ctx, field); f != nil {
			return f
		}
	}
	return &flow{field: field, taylor: newTaylor(field)}
}

// linearFlow returns nil if the lifting is too large, or ctx ends.
func linearFlow(ctx context.Context, field system.Map) *flow {
	f := &flow{field: field}
	position := map[exact.Monomial]int{}
	place := func(m exact.Monomial) int {
		if _, known := position[m]; !known {
			position[m] = len(f.monomials)
			f.monomials = append(f.monomials, m)
		}
		return position[m]
	}
	for v := range field {
		place(exact.Power(v, 1))
	}
	for i := 0; i < len(f.monomials); i++ {
		derivative, err := field.Derive(ctx, monomial(f.monomials[i]))
		if err != nil || len(f.monomials) > len(field)+maxLifting {
			return nil
		}
		var row []entry
		sum := 0.0
		for _, term := range exact.Terms(derivative) {
			row = append(row, entry{place(term.Monomial), interval.Exactly(term.Coeff)})
			if term.Monomial != "" {
				sum += math.Abs(row[len(row)-1].value.Float())
			}
		}
		f.rows, f.norm, f.entries = append(f.rows, row), max(f.norm, sum), f.entries+len(row)+1
	}
	return f
}

func monomial(m exact.Monomial) exact.Poly {
	return exact.FromTerms([]exact.Term{{Monomial: m, Coeff: exact.Int(1)}})
}

// still reports whether nothing changes with time.
func (f *flow) still() bool {
	return !slices.ContainsFunc(f.field, func(rate exact.Poly) bool { return !rate.IsZero() })
}

// conserves reports whether the derivative of g is zero.
func (f *flow) conserves(ctx context.Context, g exact.Poly) bool {
	slope, err := f.field.Derive(ctx, g)
	return err == nil && slope.IsZero()
}

// unit returns the largest power of ten, up to 1, that is a moderate time for the flow from a state.
func (f *flow) unit(state []*interval.Value) exact.Scalar {
	const moderate = 10
	norm := f.norm
	if f.taylor != nil {
		norm = 2 * moderate * f.taylor.rate(state)
	}
	return exact.Int(10).Pow(-int(math.Ceil(math.Log10(min(max(norm/moderate, 1), math.MaxFloat64)))))
}

// An arc is a solution over some time, as a series in the fraction of that time that has passed.
type arc struct {
	precision interval.Precision
	duration  exact.Scalar
	// stretch is about how many of the flow's time constants that is.
	stretch float64
	terms   [][]*interval.Value
	// tails bound the rest of each series; nil for one that has ended.
	tails []*big.Float
}

// solve returns the arc of a linear flow from a state, or nil if its series does not end and it stretches past longest.
func (m *machine) solve(ctx context.Context, f *flow, state []*interval.Value, duration exact.Scalar, longest float64) *arc {
	// The extra factor covers the rounding of the norm.
	stretch := f.norm * interval.Exactly(duration).Float() * (1 + 1e-9)
	// Terms as large as e^stretch may cancel to e^-stretch.
	p := m.precision + interval.Precision(3*min(stretch, longest))
	term := make([]*interval.Value, len(f.monomials))
	for i, y := range f.monomials {
		term[i] = p.Evaluate(monomial(y), state)
	}
	a := &arc{precision: p, duration: duration, terms: [][]*interval.Value{term}}
	for k, bits := 1, 0.0; ; k++ {
		term = f.apply(p, term, duration.Div(exact.Int(int64(k))), &m.work)
		a.terms = append(a.terms, term)
		bits += math.Log2(float64(k) / stretch)
		ended := !slices.ContainsFunc(term, func(y *interval.Value) bool { return !y.IsZero() })
		if ended || k > exactTerms && float64(k) >= 2*stretch && bits > float64(m.precision) {
			if a.tails = f.tails(term); !ended {
				a.stretch = stretch
			}
			return a
		}
		if ctx.Err() != nil || k >= exactTerms && !(stretch <= longest) {
			return nil
		}
		if k == min(exactTerms, len(term)+1, 3+exactWork/len(term)) {
			for i, y := range term {
				if !y.IsZero() {
					term[i] = p.Round(y)
				}
			}
		}
	}
}

// apply returns A times y times a factor.
func (f *flow) apply(p interval.Precision, y []*interval.Value, factor exact.Scalar, work *int) []*interval.Value {
	zero, scale := interval.Exactly(exact.Scalar{}), interval.Exactly(factor)
	next := make([]*interval.Value, len(y))
	for i, row := range f.rows {
		sum := zero
		for _, e := range row {
			sum = p.Add(sum, p.Mul(e.value, y[e.column]))
		}
		next[i] = p.Mul(sum, scale)
		*work += len(row) + 1
	}
	return next
}

// tails bounds what follows the last term, for each coordinate that depends on a nonzero entry of it.
func (f *flow) tails(last []*interval.Value) []*big.Float {
	largest, tails := new(big.Float), make([]*big.Float, len(last))
	for i, y := range last {
		if !y.IsZero() {
			tails[i] = largest
			if bound := y.Bound(); bound.Cmp(largest) > 0 {
				largest.Set(bound)
			}
		}
	}
	for grown := true; grown; {
		grown = false
		for i, row := range f.rows {
			if tails[i] == nil && slices.ContainsFunc(row, func(e entry) bool { return tails[e.column] != nil }) {
				tails[i], grown = largest, true
			}
		}
	}
	return tails
}

// at returns variable v after a fraction, from 0 to 1, of the arc's time.
func (a *arc) at(v int, fraction *interval.Value) *interval.Value {
	if fraction.IsZero() {
		return a.terms[0][v]
	}
	sum := interval.Exactly(exact.Scalar{})
	if a.tails[v] != nil {
		sum = a.precision.Round(sum)
	}
	for _, term := range slices.Backward(a.terms) {
		sum = a.precision.Add(a.precision.Mul(sum, fraction), term[v])
	}
	if a.tails[v] != nil {
		sum = a.precision.Widen(sum, a.tails[v])
	}
	return sum
}

// end returns the first vars variables at the end of the arc.
func (a *arc) end(vars int) []*interval.Value {
	state, whole := make([]*interval.Value, vars), interval.Exactly(exact.Int(1))
	for v := range state {
		state[v] = a.at(v, whole)
	}
	return state
}
