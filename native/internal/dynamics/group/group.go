// Package group closes one matrix, mod p, to a connected commutative group: the
// closure of a flow e^(At), or the identity component of the closure of a cycle's
// powers M^k.
//
// Every element is a polynomial in the matrix, so all the work is done modulo its
// minimal polynomial. There Newton's iteration splits x into a semisimple part,
// which gives a torus, and a nilpotent part, which gives one unipotent line. If a
// cycle is singular, the group's identity is the projection onto the part where it
// is invertible; that too is in the closure of its powers.
package group

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/spectrum"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// An Element of a group, or of its Lie algebra, is a polynomial in its matrix.
type Element = modunivariate.Poly

// A Group is never changed once built.
type Group struct {
	ring     modunivariate.Ring
	matrix   exact.Matrix
	operator system.Operator
	// modulus is the minimal polynomial; eigenvalues has its distinct roots, but for a cycle's 0.
	modulus, eigenvalues modunivariate.Poly
	singular             bool
	torus                *spectrum.Torus
	// semisimple has the powers of the semisimple part, and unipotent those of the
	// nilpotent generator over their factorials. Both start at the identity.
	semisimple, unipotent []Element
	// toral is a basis of the torus's Lie algebra.
	toral []Element
}

// Close returns the group of a matrix at a point, or [lift.ErrUnlucky].
func Close(ctx context.Context, c *cache.Cache, source Source, point lift.Point) (*Group, error) {
	key := cache.Describe("group").Include(source.Key).Int(int(source.Kind)).
		Words(point.Field.P).Words(point.Params...).Words(point.Numbers...).Key()
	return cache.Get(ctx, c, key, func() (*Group, error) {
		e, err := analyse(ctx, c, source)
		if err != nil {
			return nil, err
		}
		// The exponential of a nilpotent part divides by the numbers below its size.
		if len(e.matrix) >= int(point.Field.P) {
			return nil, lift.ErrUnlucky
		}
		g := &Group{ring: modunivariate.Ring{Field: point.Field}, matrix: e.matrix}
		if g.operator, err = system.Specialise(point, e.matrix); err != nil {
			return nil, err
		}
		if g.modulus, err = g.minimalPolynomial(ctx); err != nil {
			return nil, err
		}
		g.decompose(source.Kind)
		if g.torus, err = e.torus(ctx, source.Kind, point, g.eigenvalues); err != nil {
			return nil, err
		}
		for _, direction := range g.torus.Lie() {
			g.toral = append(g.toral, g.ofSemisimple(direction))
		}
		return g, nil
	})
}

// Bytes estimates the group's size.
func (g *Group) Bytes() int64 {
	n := len(g.matrix)
	return int64(96*n*n + 4*g.operator.Entries() + 16*len(g.modulus)*len(g.modulus) + 1024)
}

// minimalPolynomial is the least common multiple of those of the unit vectors,
// skipping any that the earlier ones' orbits span.
func (g *Group) minimalPolynomial(ctx context.Context) (modunivariate.Poly, error) {
	f, n := g.ring.Field, len(g.operator)
	multiple, covered := modunivariate.Poly{1}, modlinalg.NewSpan(f, n)
	for i := 0; covered.Rank() < n; i++ {
		v := make([]uint32, n)
		v[i] = 1
		if covered.Contains(v) {
			continue
		}
		orbit, span := modlinalg.Matrix{Cols: n}, modlinalg.NewSpan(f, n)
		for independent := true; independent; v = g.operator.Apply(f, v) {
			orbit.Rows, orbit.Data = orbit.Rows+1, append(orbit.Data, v...)
			independent = span.Add(v)
			covered.Add(v)
		}
		kernel, err := modlinalg.Kernel(ctx, f, orbit.Transpose())
		if err != nil {
			return nil, err
		}
		local := g.ring.Monic(modunivariate.Trim(kernel.Row(0)))
		multiple = g.ring.Mul(multiple, g.ring.Div(local, g.ring.GCD(local, multiple)))
	}
	return multiple, nil
}

func (g *Group) decompose(kind spectrum.Kind) {
	r, regular, identity := g.ring, g.modulus, Element{1}
	if zeros := slices.IndexFunc(regular, func(c uint32) bool { return c != 0 }); kind == spectrum.Multiplicative && zeros > 0 {
		g.singular, regular = true, regular[zeros:]
		power := append(make(Element, zeros), 1)
		inverse, _ := r.InvMod(power, regular)
		identity = r.MulMod(power, inverse, g.modulus)
	}
	g.eigenvalues = r.Radical(regular)
	x := r.Mod(Element{0, 1}, regular)
	s := g.semisimplePart(x, regular)
	nilpotent := r.Sub(x, s)
	if kind == spectrum.Multiplicative && len(nilpotent) > 0 {
		inverse, _ := r.InvMod(s, regular)
		nilpotent = g.logOnePlus(r.MulMod(nilpotent, inverse, regular), regular)
	}
	for power := identity; len(g.semisimple) < len(g.eigenvalues)-1; power = r.MulMod(power, s, g.modulus) {
		g.semisimple = append(g.semisimple, power)
	}
	for term := identity; len(term) > 0; {
		g.unipotent = append(g.unipotent, term)
		term = r.Scale(r.MulMod(term, nilpotent, g.modulus), r.Field.Inv(uint32(len(g.unipotent))))
	}
}

// semisimplePart lifts x from a root of the radical modulo itself to one modulo m.
func (g *Group) semisimplePart(x, m modunivariate.Poly) modunivariate.Poly {
	r := g.ring
	for len(m) > len(g.eigenvalues) {
		residue := r.ComposeMod(g.eigenvalues, x, m)
		if len(residue) == 0 {
			break
		}
		slope, _ := r.InvMod(r.ComposeMod(r.Derivative(g.eigenvalues), x, m), m)
		x = r.Sub(x, r.MulMod(residue, slope, m))
	}
	return x
}

func (g *Group) logOnePlus(nilpotent, m modunivariate.Poly) modunivariate.Poly {
	r := g.ring
	var sum modunivariate.Poly
	negated := r.Sub(nil, nilpotent)
	for j, power := uint32(1), nilpotent; len(power) > 0; j, power = j+1, r.MulMod(power, negated, m) {
		sum = r.AddScaled(sum, power, r.Field.Inv(j))
	}
	return sum
}

func (g *Group) combine(coefficients []uint32, basis []Element) Element {
	sum := make(Element, len(g.modulus))
	for i, c := range coefficients {
		g.ring.Field.AddMul(sum[:len(basis[i])], basis[i], c)
	}
	return modunivariate.Trim(sum)
}

func (g *Group) ofSemisimple(f modunivariate.Poly) Element {
	return g.combine(f, g.semisimple)
}

// element multiplies a point of the torus by the unipotent line's point at time t.
func (g *Group) element(onTorus modunivariate.Poly, t uint32) Element {
	if len(g.unipotent) == 1 {
		return g.ofSemisimple(onTorus)
	}
	powers := []uint32{1}
	for len(powers) < len(g.unipotent) {
		powers = append(powers, g.ring.Field.Mul(powers[len(powers)-1], t))
	}
	return g.ring.MulMod(g.ofSemisimple(onTorus), g.combine(powers, g.unipotent), g.modulus)
}

// Sample returns a random element.
func (g *Group) Sample(rng *rand.Rand) Element {
	return g.element(g.torus.Sample(rng), g.ring.Field.Random(rng))
}

// Generator returns the residue of an exact element that does not depend on the
// point. For most attempts its powers are dense in the group.
func (g *Group) Generator(attempt int) (Element, error) {
	onTorus, err := g.torus.Element(attempt)
	if err != nil {
		return nil, err
	}
	return g.element(onTorus, 1), nil
}

// Dimension is that of the group.
func (g *Group) Dimension() int {
	return len(g.toral) + min(1, len(g.unipotent)-1)
}

// MinimalPolynomial returns that of the matrix, which the caller must not change.
func (g *Group) MinimalPolynomial() modunivariate.Poly {
	return g.modulus
}

// Singular reports whether the identity of the group is a proper projection.
func (g *Group) Singular() bool {
	return g.singular
}

// Matrix returns the exact matrix.
func (g *Group) Matrix() exact.Matrix {
	return g.matrix
}

// Apply multiplies a vector by an element.
func (g *Group) Apply(element Element, v []uint32) []uint32 {
	return g.applyAll([]Element{element}, v)[0]
}

// Directions spans the tangent space of a vector's orbit.
func (g *Group) Directions(v []uint32) [][]uint32 {
	return g.applyAll(slices.Concat(g.toral, g.unipotent[1:min(2, len(g.unipotent))]), v)
}

// TorusDirections spans the tangent space of a vector's orbit under the torus alone.
func (g *Group) TorusDirections(v []uint32) [][]uint32 {
	return g.applyAll(g.toral, v)
}

func (g *Group) applyAll(elements []Element, v []uint32) [][]uint32 {
	products, length := make([][]uint32, len(elements)), 0
	for i, element := range elements {
		products[i], length = make([]uint32, len(v)), max(length, len(element))
	}
	for e := range length {
		if e > 0 {
			v = g.operator.Apply(g.ring.Field, v)
		}
		for i, element := range elements {
			if e < len(element) && element[e] != 0 {
				g.ring.Field.AddMul(products[i], v, element[e])
			}
		}
	}
	return products
}
