package implicit

// The trace test. Move the hyperplanes of a section in parallel, at constant speed.
// A component with no point at infinity is finite over the space of such moves, and
// the sum of a coordinate over its points is an affine function of the move. So the
// accelerations of its points add up to zero. For some but not all of its points
// they almost never do.
//
// The points come in orbits of Frobenius, one for each factor of the eliminant. An
// orbit is one point over a larger field, where differentiating the equations twice
// gives its acceleration, and the trace of the field adds up the orbit.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// maxOrbits bounds the search of subsets. A random section of one component with a
// thousand points has more orbits about once in a million times.
const maxOrbits = 22

// oneComponent reports whether no union of a section's orbits but all of them can
// be the points of a component.
func (p *proof) oneComponent(ctx context.Context, s *section) (bool, error) {
	f := p.ring.Field
	line := modunivariate.Ring{Field: f}
	factors, err := line.Factor(ctx, s.eliminant)
	if err != nil || len(factors) == 1 || len(factors) > maxOrbits {
		return err == nil && len(factors) == 1, err
	}
	speeds := make([]element, p.ring.Vars)
	for i := range s.hyperplanes {
		speeds[i] = element{f.Random(p.rng)}
	}
	traces := make([]uint32, len(factors))
	for i, factor := range factors {
		o := newOrbit(p.ring, s, factor)
		acceleration, smooth := o.acceleration(ctx, slices.Concat(s.hyperplanes, p.local), speeds)
		if !smooth {
			return false, ctx.Err()
		}
		traces[i] = o.trace(acceleration)
	}
	// In the order of Gray's code, each subset differs from the last by one orbit.
	var sum uint32
	for count, all := uint(1), uint(1)<<len(traces)-1; count <= all; count++ {
		subset, changed := count^count>>1, bits.TrailingZeros(count)
		if subset>>changed&1 == 1 {
			sum = f.Add(sum, traces[changed])
		} else {
			sum = f.Sub(sum, traces[changed])
		}
		if sum == 0 && subset != all {
			return false, nil
		}
	}
	return true, nil
}

// An element of an orbit's field is a polynomial in the last variable.
type element = modunivariate.Poly

// An orbit is a point over the field that an irreducible polynomial defines.
type orbit struct {
	ring    modpoly.Ring
	line    modunivariate.Ring
	modulus modunivariate.Poly
	// powers has those of each coordinate that have been needed, from the first on.
	powers [][]element
}

func newOrbit(r modpoly.Ring, s *section, modulus modunivariate.Poly) *orbit {
	o := &orbit{ring: r, line: modunivariate.Ring{Field: r.Field}, modulus: modulus, powers: make([][]element, r.Vars)}
	for i, coordinate := range s.coordinates {
		o.powers[len(s.hyperplanes)+i] = []element{o.line.Mod(coordinate, modulus)}
	}
	for v, hyperplane := range s.hyperplanes {
		o.powers[v] = []element{o.value(r.Sub(r.Var(v), hyperplane))}
	}
	return o
}

func (o *orbit) mul(a, b element) element { return o.line.MulMod(a, b, o.modulus) }

func (o *orbit) value(f modpoly.Poly) element {
	var sum element
	for k, c := range f.Coeffs {
		product := element{1}
		for v, e := range f.Exp(k) {
			for len(o.powers[v]) < int(e) {
				o.powers[v] = append(o.powers[v], o.mul(o.powers[v][len(o.powers[v])-1], o.powers[v][0]))
			}
			if e > 0 {
				product = o.mul(product, o.powers[v][e-1])
			}
		}
		sum = o.line.AddScaled(sum, product, c)
	}
	return sum
}

// dot reduces only once, which is half the work.
func (o *orbit) dot(a, b []element) element {
	var sum element
	for i := range a {
		if len(a[i]) > 0 && len(b[i]) > 0 {
			sum = o.line.Add(sum, o.line.Mul(a[i], b[i]))
		}
	}
	return o.line.Mod(sum, o.modulus)
}

func (o *orbit) gradient(f modpoly.Poly) []element {
	gradient := make([]element, o.ring.Vars)
	for _, v := range modideal.Variables(o.ring, f) {
		gradient[v] = o.value(o.ring.Derivative(f, v))
	}
	return gradient
}

// trace adds up the conjugates of an element, by Euler's formula.
func (o *orbit) trace(a element) uint32 {
	if product := o.mul(a, o.line.Derivative(o.modulus)); len(product) == len(o.modulus)-1 {
		return product[len(product)-1]
	}
	return 0
}

// acceleration is that of the last coordinate, up to sign, when the values of as many
// equations as there are variables move at constant speeds. It fails at a singular point.
func (o *orbit) acceleration(ctx context.Context, equations []modpoly.Poly, speeds []element) (element, bool) {
	jacobian := factorisation{orbit: o, upper: make([][]element, o.ring.Vars)}
	for _, f := range equations {
		if ctx.Err() != nil || !jacobian.add(o.gradient(f)) {
			return nil, false
		}
	}
	velocity, curvatures := jacobian.solve(speeds), make([]element, len(equations))
	for i, f := range equations {
		second := make([]element, len(velocity))
		for _, v := range modideal.Variables(o.ring, f) {
			second[v] = o.dot(o.gradient(o.ring.Derivative(f, v)), velocity)
		}
		curvatures[i] = o.dot(second, velocity)
	}
	return jacobian.solve(curvatures)[len(velocity)-1], ctx.Err() == nil
}

// A factorisation is a matrix over an orbit's field as a lower times an upper one, after Crout.
type factorisation struct {
	*orbit
	// lower has rows, with the inverses of its diagonal apart. upper has columns, and 1 at the pivots.
	lower, upper [][]element
	inverses     []element
	pivots       []int
}

// add appends a row, unless it depends on the earlier ones.
func (m *factorisation) add(row []element) bool {
	var multipliers []element
	for _, j := range m.pivots {
		multipliers = append(multipliers, m.line.Sub(row[j], m.dot(multipliers, m.upper[j])))
	}
	var inverse element
	for j := range row {
		if slices.Contains(m.pivots, j) {
			continue
		}
		entry := m.line.Sub(row[j], m.dot(multipliers, m.upper[j]))
		if inverse == nil && len(entry) > 0 {
			inverse, _ = m.line.InvMod(entry, m.modulus)
			m.pivots = append(m.pivots, j)
		}
		m.upper[j] = append(m.upper[j], m.mul(entry, inverse))
	}
	m.lower, m.inverses = append(m.lower, multipliers), append(m.inverses, inverse)
	return inverse != nil
}

// solve returns the vector that a square matrix takes to a given one.
func (m *factorisation) solve(values []element) []element {
	reduced := make([]element, len(values))
	for i := range reduced {
		reduced[i] = m.mul(m.line.Sub(values[i], m.dot(m.lower[i], reduced)), m.inverses[i])
	}
	solution := make([]element, len(values))
	for i, j := range slices.Backward(m.pivots) {
		solution[j] = m.line.Mod(reduced[i], m.modulus)
		for k := range i {
			reduced[k] = m.line.Sub(reduced[k], m.line.Mul(m.upper[j][k], solution[j]))
		}
	}
	return solution
}
