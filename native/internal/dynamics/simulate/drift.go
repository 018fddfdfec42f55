package simulate

// Enclosures that are carried from arc to arc widen at the rate of the flow's absolute
// values, even where the flow contracts. So a long wait follows one point instead. By the
// mean value theorem, the errors made so far are carried along by the derivative of the
// solution by its start, and they are kept apart as vectors, in which they can cancel.

import (
	"math"
	"math/big"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/interval"
)

const (
	// A wait is followed in this way after plainArcs, if there are at most maxDriftVars variables.
	plainArcs, maxDriftVars = 4, 7
	// derivativePrecision is enough, since the derivative only multiplies errors.
	derivativePrecision = 24
	// maxErrors is how many vectors are kept before they are replaced by a box.
	maxErrors = 1024
)

// A drift holds the true state as a centre plus a sum of multiples, from -1 to 1, of some errors.
type drift struct {
	centre []*interval.Value
	errors [][]float64
}

// variational returns a field together with that of the derivative of each variable v by the start of each w, which is variable n + n·v + w.
func variational(field []exact.Poly) []exact.Poly {
	n := len(field)
	extended := append(make([]exact.Poly, 0, n+n*n), field...)
	for _, rate := range field {
		for w := range n {
			var sum exact.Poly
			for _, u := range exact.Variables(rate) {
				sum = sum.Add(exact.Derivative(rate, u).Mul(exact.Var(n + n*u + w)))
			}
			extended = append(extended, sum)
		}
	}
	return extended
}

// recentre takes the midpoints of a state for the centre, and adds its radii and some more to the errors.
func (d *drift) recentre(state []*interval.Value, more []float64) {
	d.centre = make([]*interval.Value, len(state))
	for v, x := range state {
		radius, _ := x.Radius().Float64()
		if d.centre[v] = x.Midpoint(); !x.Exact() || more[v] > 0 {
			d.errors = append(d.errors, make([]float64, len(state)))
			d.errors[len(d.errors)-1][v] = (radius+more[v])*roundUp + tiny
		}
	}
}

// radii bounds the distance of each variable from the centre.
func (d *drift) radii() []float64 {
	radii := make([]float64, len(d.centre))
	for _, e := range d.errors {
		for v, x := range e {
			radii[v] += math.Abs(x)
		}
	}
	for v := range radii {
		radii[v] *= roundUp
	}
	return radii
}

// state encloses the true state.
func (d *drift) state(p interval.Precision) []*interval.Value {
	state := make([]*interval.Value, len(d.centre))
	for v, radius := range d.radii() {
		if state[v] = d.centre[v]; radius != 0 {
			state[v] = p.Widen(state[v], big.NewFloat(min(radius, math.MaxFloat64)))
		}
	}
	return state
}

// advance returns an arc that encloses the true solution, for as much of a duration as it can, and moves to its end. It may return nil.
func (d *drift) advance(p interval.Precision, f *flow, duration exact.Scalar, work *int) *arc {
	n, radii, start := len(d.centre), d.radii(), d.state(p)
	if f.variations == nil {
		f.variations = newTaylor(variational(f.field))
	}
	for i := range n * n {
		if start = append(start, interval.Exactly(exact.Scalar{})); i/n == i%n {
			start[n+i] = interval.Exactly(exact.Int(1))
		}
	}
	a := f.taylor.expand(p, d.centre, duration, work)
	if a == nil {
		return nil
	}
	derivative := f.variations.expand(derivativePrecision, start, a.duration, work)
	if derivative != nil && !derivative.duration.Equal(a.duration) {
		a = f.taylor.expand(p, d.centre, derivative.duration, work)
	}
	if a == nil || derivative == nil || !derivative.duration.Equal(a.duration) {
		return nil
	}
	end, jacobian := a.end(n), derivative.end(n + n*n)[n:]
	// The midpoints of the derivative move the errors. What its radii and rounding leave out is a new error.
	middle, lost := make([]float64, n*n), make([]float64, n)
	for v := range n {
		spread := 0.0
		for w, radius := range radii {
			entry := jacobian[n*v+w]
			uncertainty, _ := entry.Radius().Float64()
			if middle[n*v+w] = entry.Float(); !entry.IsZero() {
				lost[v] += times(uncertainty+1e-14*math.Abs(middle[n*v+w])+tiny, radius) * roundUp
			}
			spread += times(derivative.measure(n+n*v+w), radius) * roundUp
		}
		if !(spread+lost[v] < 1/tiny) {
			return nil
		}
		if a.tails[v] != nil {
			tail, _ := a.tails[v].Float64()
			spread += tail
		}
		if spread > 0 {
			a.tails[v] = big.NewFloat(spread * roundUp)
		}
	}
	for i, e := range d.errors {
		d.errors[i] = make([]float64, n)
		for k, entry := range middle {
			d.errors[i][k/n] += entry * e[k%n]
		}
	}
	*work += len(d.errors) * n * n / 100
	if d.recentre(end, lost); len(d.errors) > maxErrors {
		state := d.state(p)
		d.errors = nil
		d.recentre(state, make([]float64, n))
	}
	return a
}

// measure bounds a variable all along an arc.
func (a *arc) measure(v int) (size float64) {
	if a.tails[v] != nil {
		size, _ = a.tails[v].Float64()
	}
	for _, term := range a.terms {
		size += magnitude(term[v], 0)
	}
	return size * roundUp
}
