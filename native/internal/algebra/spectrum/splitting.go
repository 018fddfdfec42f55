package spectrum

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// maxExtension is the largest degree of a finite field in which roots are
// sought. The degree is the order of a random element of the Galois group, so
// another prime is likely to need less.
const maxExtension = 64

// A root is an element of a finite field, with the factor that vanishes there.
type root struct {
	factor int
	value  modunivariate.Poly
}

// splitting is a finite field F_p[y]/modulus with roots in it.
type splitting struct {
	ring      modunivariate.Ring
	modulus   modunivariate.Poly
	frobenius modunivariate.Frobenius
	roots     []root
	orbits    []orbit
}

// An orbit is a run of roots of which each is the p-th power of the one before.
type orbit struct {
	start   int
	minimal modunivariate.Poly
}

func (o orbit) size() int { return len(o.minimal) - 1 }

func (s *splitting) degree() int { return len(s.modulus) - 1 }

func (s *splitting) mul(a, b modunivariate.Poly) modunivariate.Poly {
	return s.ring.MulMod(a, b, s.modulus)
}

// newSplitting finds the roots of a squarefree f. They have no factors yet.
func newSplitting(ctx context.Context, ring modunivariate.Ring, f modunivariate.Poly) (*splitting, error) {
	local, err := ring.Factor(ctx, f)
	if err != nil {
		return nil, err
	}
	degree := 1
	for _, g := range local {
		if degree *= (len(g) - 1) / gcd(degree, len(g)-1); degree > maxExtension {
			return nil, fmt.Errorf("%w: modulo %d they need a field of degree over %d", ErrBadPrime, ring.Field.P, maxExtension)
		}
	}
	random := rand.New(rand.NewPCG(uint64(ring.Field.P), 0))
	s := &splitting{ring: ring}
	if s.modulus, err = irreducibleOfDegree(ctx, ring, random, degree, local); err != nil {
		return nil, err
	}
	if s.frobenius, err = ring.Frobenius(ctx, s.modulus); err != nil {
		return nil, err
	}
	for _, g := range local {
		value, err := s.findRoot(ctx, random, g)
		if err != nil {
			return nil, err
		}
		s.orbits = append(s.orbits, orbit{len(s.roots), g})
		for range len(g) - 1 {
			s.roots = append(s.roots, root{value: value})
			value = s.frobenius.Apply(value)
		}
	}
	return s, nil
}

// irreducibleOfDegree prefers one of the known irreducibles to a random one.
func irreducibleOfDegree(ctx context.Context, ring modunivariate.Ring, random *rand.Rand, degree int, known []modunivariate.Poly) (modunivariate.Poly, error) {
	if i := slices.IndexFunc(known, func(g modunivariate.Poly) bool { return len(g) == degree+1 }); i >= 0 {
		return known[i], nil
	}
	for {
		if g := append(randomResidue(ring, random, degree), 1); ring.IsSquarefree(g) {
			if pattern, err := ring.Pattern(ctx, g); err != nil || len(pattern) == 1 {
				return g, err
			}
		}
	}
}

// label keeps the roots of the given factors of r, and says whose each is.
func (s *splitting) label(r *reduction, factors []int) *splitting {
	kept := &splitting{ring: s.ring, modulus: s.modulus, frobenius: s.frobenius}
	for _, o := range s.orbits {
		i := slices.IndexFunc(factors, func(j int) bool { return len(s.ring.Mod(r.factors[j], o.minimal)) == 0 })
		if i < 0 {
			continue
		}
		kept.orbits = append(kept.orbits, orbit{len(kept.roots), o.minimal})
		for _, x := range s.roots[o.start:][:o.size()] {
			kept.roots = append(kept.roots, root{factors[i], x.value})
		}
	}
	return kept
}

// findRoot returns a root of an irreducible g whose degree divides the field's.
//
// The algebra F_q[x]/g is a product of copies of F_q, one for each root. A
// trace t of a*x + c is in F_p at every root, so with s = t^((p-1)/2), the
// element s*(s+1) vanishes at about half of them. A product of such elements
// soon lives at one root only, and then x acts on it as that root.
func (s *splitting) findRoot(ctx context.Context, random *rand.Rand, g modunivariate.Poly) (modunivariate.Poly, error) {
	switch {
	case len(g) == 2:
		return s.ring.Sub(nil, g[:1]), nil
	case slices.Equal(g, s.modulus):
		return modunivariate.Poly{0, 1}, nil
	}
	frobenius, err := s.ring.Frobenius(ctx, g)
	if err != nil {
		return nil, err
	}
	a := algebra{s, g, frobenius}
	for support := a.one(); ctx.Err() == nil; {
		character := a.character(ctx, a.randomTrace(random))
		next := a.mul(support, character)
		character[0] = s.ring.Add(character[0], modunivariate.Poly{1})
		next = a.mul(next, character)
		if !slices.ContainsFunc(next, func(c modunivariate.Poly) bool { return len(c) > 0 }) {
			continue
		}
		support = next
		// At one root r, the support is a multiple of g/(x-r) = x^(d-1) + (r+g_(d-1))*x^(d-2) + ...
		d := len(g) - 1
		if inverse, ok := s.ring.InvMod(support[d-1], s.modulus); ok {
			value := s.ring.Sub(s.mul(support[d-2], inverse), g[d-1:d])
			if len(s.ring.ComposeMod(g, value, s.modulus)) == 0 {
				return value, nil
			}
		}
	}
	return nil, ctx.Err()
}

// algebra is F_q[x]/g. An element lists its coefficients in F_q.
type algebra struct {
	field     *splitting
	g         modunivariate.Poly
	frobenius modunivariate.Frobenius // modulo g
}

func (a algebra) one() []modunivariate.Poly {
	one := make([]modunivariate.Poly, len(a.g)-1)
	one[0] = modunivariate.Poly{1}
	return one
}

func (a algebra) mul(u, v []modunivariate.Poly) []modunivariate.Poly {
	field, d, e := a.field.ring.Field, len(a.g)-1, a.field.degree()
	// Each coefficient of the product gets a slot wide enough not to need reducing.
	slot := 2*e - 1
	packed, product := make([]uint32, d*slot), make([]uint32, 2*d*slot)
	for i, c := range v {
		copy(packed[i*slot:], c)
	}
	for i, c := range u {
		for k, x := range c {
			field.AddMul(product[i*slot+k:], packed, x)
		}
	}
	for i := 2*d - 2; i >= d; i-- {
		for j, c := range a.g[:d] {
			field.AddMul(product[(i-d+j)*slot:], product[i*slot:][:slot], field.Neg(c))
		}
	}
	reduced := make([]modunivariate.Poly, d)
	for i := range reduced {
		reduced[i] = a.field.ring.Mod(modunivariate.Trim(product[i*slot:][:slot]), a.field.modulus)
	}
	return reduced
}

// character returns t^((p-1)/2), unless ctx ends.
func (a algebra) character(ctx context.Context, t []modunivariate.Poly) []modunivariate.Poly {
	exponent, power := a.field.ring.Field.P/2, slices.Clone(t)
	for i := bits.Len32(exponent) - 2; i >= 0 && ctx.Err() == nil; i-- {
		if power = a.mul(power, power); exponent>>i&1 == 1 {
			power = a.mul(power, t)
		}
	}
	return power
}

func (a algebra) randomTrace(random *rand.Rand) []modunivariate.Poly {
	ring := a.field.ring
	trace := a.one()
	trace[0][0] = ring.Field.Random(random)
	c, x := randomResidue(ring, random, a.field.degree()), modunivariate.Poly{0, 1}
	for range a.field.degree() {
		for i, weight := range x {
			trace[i] = ring.AddScaled(trace[i], c, weight)
		}
		c, x = a.field.frobenius.Apply(c), a.frobenius.Apply(x)
	}
	return trace
}

// find returns the index of the root with the given value, or -1.
func (s *splitting) find(value modunivariate.Poly) int {
	value = modunivariate.Trim(value)
	return slices.IndexFunc(s.roots, func(r root) bool { return slices.Equal(r.value, value) })
}
