package spectrum

import (
	"context"
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// adicRing is the unramified extension of the p-adic integers that has a given
// residue field, modulo p^digits.
type adicRing struct {
	intpoly.Residues
	field   *splitting
	digits  int
	minimal intpoly.Poly // of the generator y
}

func newAdicRing(field *splitting, digits int) adicRing {
	return adicRing{intpoly.PrimePower(field.ring.Field.P, digits), field, digits, intpoly.FromResidues(field.modulus)}
}

func (a adicRing) mul(u, v intpoly.Poly) intpoly.Poly { return a.MulMod(u, v, a.minimal) }

// lift returns the p-adic value of every root of the field, or for products its
// logarithm over p. Frobenius commutes with both, so each orbit
// needs the work only once.
func (a adicRing) lift(ctx context.Context, kind Kind, profiles []profile) ([]intpoly.Poly, error) {
	var frobenius []intpoly.Poly // the images of the powers of y
	if a.field.degree() > 1 {
		y := a.root(ctx, a.minimal, a.field.frobenius.Apply(modunivariate.Poly{0, 1}))
		for frobenius = []intpoly.Poly{{big.NewInt(1)}}; len(frobenius) < a.field.degree(); {
			frobenius = append(frobenius, a.mul(frobenius[len(frobenius)-1], y))
		}
	}
	var values []intpoly.Poly
	for _, o := range a.field.orbits {
		first := a.field.roots[o.start]
		s := profiles[slices.IndexFunc(profiles, func(s profile) bool { return s.index == first.factor })]
		value := a.root(ctx, s.poly, first.value)
		if kind == Multiplicative {
			value = a.logarithm(ctx, value, o.size())
		}
		for values = append(values, value); len(values) < o.start+o.size(); values = append(values, value) {
			var image intpoly.Poly
			for k, c := range value {
				image = intpoly.AddScaled(image, frobenius[k], c)
			}
			value = a.Reduce(image)
		}
	}
	return values, ctx.Err()
}

// root lifts a simple root of f by Newton's iteration, unless ctx ends.
func (a adicRing) root(ctx context.Context, f intpoly.Poly, residue modunivariate.Poly) intpoly.Poly {
	ring, derivative := a.field.ring, intpoly.Derivative(f)
	slope, _ := ring.InvMod(ring.ComposeMod(ring.FromBig(derivative), residue, a.field.modulus), a.field.modulus)
	x, inverse := intpoly.FromResidues(residue), intpoly.FromResidues(slope)
	var steps []int
	for digits := a.digits; digits > 1; digits = (digits + 1) / 2 {
		steps = append(steps, digits)
	}
	for i := len(steps) - 1; i >= 0 && ctx.Err() == nil; i-- {
		r := intpoly.PrimePower(ring.Field.P, steps[i])
		x = r.Reduce(intpoly.Sub(x, r.MulMod(r.ComposeMod(f, x, a.minimal), inverse, a.minimal)))
		if i > 0 {
			inverse = r.RefineInverse(inverse, r.ComposeMod(derivative, x, a.minimal), a.minimal)
		}
	}
	return x
}

// logarithm returns log(x)/p, good to the ring's digits less one, for a unit x
// whose residue has the given degree, unless ctx ends.
func (a adicRing) logarithm(ctx context.Context, x intpoly.Poly, degree int) intpoly.Poly {
	one, p := intpoly.Poly{big.NewInt(1)}, a.field.ring.Field.P
	order := intpoly.PrimePower(p, degree).Modulus
	order.Sub(order, one[0])
	power := x
	for i := order.BitLen() - 2; i >= 0 && ctx.Err() == nil; i-- {
		if power = a.mul(power, power); order.Bit(i) == 1 {
			power = a.mul(power, x)
		}
	}
	// log(1 - p*z)/p = -z * (1 + p*z*(1/2 + p*z*(1/3 + ...))), and the inner
	// brackets matter to ever fewer digits.
	z := a.Reduce(intpoly.Sub(one, power))
	prime := big.NewInt(int64(p))
	for _, c := range z {
		c.Quo(c, prime)
	}
	var series intpoly.Poly
	r := intpoly.Residues{Modulus: big.NewInt(1)}
	for j := a.digits; j > 0 && ctx.Err() == nil; j-- {
		inner := r.MulMod(r.Reduce(z), series, a.minimal)
		r = intpoly.Residues{Modulus: new(big.Int).Mul(r.Modulus, prime)}
		series = intpoly.AddScaled(intpoly.Poly{new(big.Int).ModInverse(big.NewInt(int64(j)), r.Modulus)}, inner, prime)
	}
	order.ModInverse(order.Neg(order), a.Modulus)
	return a.Reduce(intpoly.Scale(a.mul(z, series), order))
}
