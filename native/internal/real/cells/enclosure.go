package cells

import "math/big"

var one = big.NewInt(1)

// An enclosure is the closed interval from lo/2^bits to hi/2^bits. Its integers are never changed.
type enclosure struct {
	lo, hi *big.Int
	bits   int
}

func shiftUp(n *big.Int, bits int) *big.Int { return new(big.Int).Lsh(n, uint(bits)) }

// at rounds outwards to some bits after the point.
func (e enclosure) at(bits int) enclosure {
	switch {
	case bits == e.bits:
		return e
	case bits > e.bits:
		return enclosure{shiftUp(e.lo, bits-e.bits), shiftUp(e.hi, bits-e.bits), bits}
	}
	hi := new(big.Int).Neg(e.hi)
	hi.Neg(hi.Rsh(hi, uint(e.bits-bits)))
	return enclosure{new(big.Int).Rsh(e.lo, uint(e.bits-bits)), hi, bits}
}

func encloseRational(r *big.Rat, bits int) enclosure {
	lo, rest := new(big.Int).DivMod(shiftUp(r.Num(), bits), r.Denom(), new(big.Int))
	if rest.Sign() == 0 {
		return enclosure{lo, lo, bits}
	}
	return enclosure{lo, rest.Add(lo, one), bits}
}

// sign returns 1 or -1 if all the members have that sign, and otherwise 0.
func (e enclosure) sign() int {
	if e.lo.Sign() == e.hi.Sign() {
		return e.lo.Sign()
	}
	return 0
}

func (e enclosure) width() *big.Int { return new(big.Int).Sub(e.hi, e.lo) }

// accuracy returns a number of bits b such that the width is below 2^-b.
func (e enclosure) accuracy() int { return e.bits - e.width().BitLen() }

// below reports whether every member of e is less than every member of f.
func (e enclosure) below(f enclosure) bool {
	bits := max(e.bits, f.bits)
	return e.at(bits).hi.Cmp(f.at(bits).lo) < 0
}

// horner encloses the values on x of the polynomials whose coefficients lie in
// some enclosures, which all have the same bits.
func (z *arithmetic) horner(c []enclosure, x enclosure) enclosure {
	last := c[len(c)-1]
	lo, hi, spare := new(big.Int).Set(last.lo), new(big.Int).Set(last.hi), &z.scratch
	z.Spend(20)
	for i := len(c) - 2; i >= 0; i-- {
		z.spendOnProduct(lo, x.lo)
		z.spendOnProduct(hi, x.hi)
		z.Spend(12)
		switch {
		case x.lo.Sign() >= 0:
			lo.Set(spare.Mul(lo, pick(lo.Sign() >= 0, x.lo, x.hi)))
			hi.Set(spare.Mul(hi, pick(hi.Sign() >= 0, x.hi, x.lo)))
		case x.hi.Sign() <= 0:
			lo.Set(spare.Mul(lo, pick(lo.Sign() >= 0, x.hi, x.lo)))
			hi.Set(spare.Mul(hi, pick(hi.Sign() >= 0, x.lo, x.hi)))
			lo, hi = hi, lo
		default:
			hi.Abs(spare.Mul(pick(lo.CmpAbs(hi) > 0, lo, hi), pick(x.lo.CmpAbs(x.hi) > 0, x.lo, x.hi)))
			lo.Neg(hi)
		}
		lo.Add(lo.Rsh(lo, uint(x.bits)), c[i].lo)
		hi.Add(hi.Add(hi.Rsh(hi, uint(x.bits)), one), c[i].hi)
	}
	return enclosure{lo, hi, last.bits}
}

func pick(first bool, a, b *big.Int) *big.Int {
	if first {
		return a
	}
	return b
}

// simplestBetween returns the number with the fewest binary digits after the
// point, and then the nearest to zero, strictly between lo/2^bits and hi/2^bits.
func simplestBetween(lo, hi *big.Int, bits int) *big.Rat {
	if hi.Sign() <= 0 {
		r := simplestBetween(new(big.Int).Neg(hi), new(big.Int).Neg(lo), bits)
		return r.Neg(r)
	}
	if lo.Sign() < 0 {
		return new(big.Rat)
	}
	for digits := 0; ; digits++ {
		n := shiftUp(lo, digits)
		n.Add(n.Rsh(n, uint(bits)), one)
		if shiftUp(n, bits).Cmp(shiftUp(hi, digits)) < 0 {
			return new(big.Rat).SetFrac(n, shiftUp(one, digits))
		}
	}
}
