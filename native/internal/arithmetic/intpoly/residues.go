package intpoly

import (
	"math/big"
	"slices"
)

// Residues is the ring of polynomials with coefficients modulo Modulus. Its
// methods take any integer polynomials and return coefficients in [0, Modulus).
type Residues struct{ Modulus *big.Int }

// PrimePower returns the residues modulo p^digits.
func PrimePower(p uint32, digits int) Residues {
	modulus := big.NewInt(int64(p))
	return Residues{modulus.Exp(modulus, big.NewInt(int64(digits)), nil)}
}

// Reduce returns a modulo Modulus.
func (r Residues) Reduce(a Poly) Poly { return r.reduceInPlace(padded(a, 0)) }

func (r Residues) reduceInPlace(a []*big.Int) Poly {
	quotient := new(big.Int)
	for _, c := range a {
		r.normalise(c, quotient)
	}
	return Trim(a)
}

func (r Residues) normalise(c, scratch *big.Int) {
	if scratch.QuoRem(c, r.Modulus, c); c.Sign() < 0 {
		c.Add(c, r.Modulus)
	}
}

// Symmetric returns a modulo Modulus with coefficients of least absolute value.
func (r Residues) Symmetric(a Poly) Poly {
	reduced, half := r.Reduce(a), new(big.Int).Rsh(r.Modulus, 1)
	for _, c := range reduced {
		if c.Cmp(half) > 0 {
			c.Sub(c, r.Modulus)
		}
	}
	return reduced
}

// Mul returns a*b.
func (r Residues) Mul(a, b Poly) Poly { return r.reduceInPlace(Mul(a, b)) }

// DivMod divides a by a monic m.
func (r Residues) DivMod(a, m Poly) (quotient, remainder Poly) { return r.divide(padded(a, 0), m) }

// Mod returns the remainder of a by a monic m.
func (r Residues) Mod(a, m Poly) Poly {
	_, remainder := r.DivMod(a, m)
	return remainder
}

// divide is DivMod that overwrites a. A coefficient is reduced only once it leads.
func (r Residues) divide(a []*big.Int, m Poly) (quotient, remainder Poly) {
	d, t := min(len(m)-1, len(a)), new(big.Int)
	for i := len(a) - 1; i >= d; i-- {
		r.normalise(a[i], t)
		subtractMultiple(a[i-d:i], m, a[i], t)
	}
	return Trim(a[d:]), r.reduceInPlace(a[:d:d])
}

// MulMod returns a*b modulo a monic m.
func (r Residues) MulMod(a, b, m Poly) Poly {
	_, remainder := r.divide(Mul(a, b), m)
	return remainder
}

// ComposeMod returns a(b) modulo a monic m. It takes the coefficients in blocks
// (Paterson and Stockmeyer), for about 2*sqrt(deg a) products.
func (r Residues) ComposeMod(a, b, m Poly) Poly {
	powers := []Poly{{big.NewInt(1)}, b}
	for len(powers)*len(powers) < len(a) {
		powers = append(powers, r.MulMod(powers[len(powers)-1], b, m))
	}
	step := len(powers) - 1
	var value Poly
	for _, block := range slices.Backward(slices.Collect(slices.Chunk(a, step))) {
		value = Mul(value, powers[step])
		for k, c := range block {
			value = AddScaled(value, powers[k], c)
		}
		_, value = r.divide(value, m)
	}
	return value
}

// RefineInverse is Newton's step towards 1/a modulo a monic m: it doubles the
// number of p-adic digits of inverse that are right.
func (r Residues) RefineInverse(inverse, a, m Poly) Poly {
	return r.MulMod(inverse, Sub(Poly{big.NewInt(2)}, r.MulMod(inverse, a, m)), m)
}
