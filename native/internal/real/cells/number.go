package cells

import (
	"math/big"

	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
)

// firstBits is the precision at which enclosures are first tried. It decides nothing: it doubles as needed.
const firstBits = 48

// A number is a value for the coordinate after those of a point. It is rational,
// or else the only root in a bracket of a polynomial whose leading coefficient
// does not vanish at that point.
type number struct {
	rational *big.Rat

	base     *point
	defining poly
	bracket
	// minimal is set once the defining polynomial is known to be irreducible over Z.
	minimal bool
	// leap is how many bits the next secant step tries to gain.
	leap int
	// equal, if set, is another number that was found to have the same value.
	equal *number
}

func (x *number) canonical() *number {
	for x.equal != nil {
		x = x.equal
	}
	return x
}

// current returns what is known of x, without refining it.
func (x *number) current(bits int) enclosure {
	if x.rational != nil {
		return encloseRational(x.rational, bits)
	}
	return x.enclosure
}

// narrow returns an enclosure of x that is good to some bits.
//
// It cuts on both sides of the secant's root, and so doubles the accuracy once it is near.
func (z *arithmetic) narrow(x *number, bits int) enclosure {
	if x.rational != nil || x.accuracy() >= bits {
		return x.current(bits)
	}
	precision := bits + firstBits
	c := z.encloseAll(x.base, x.defining.c, precision)
	value := func(at *big.Int, bits int) enclosure { return z.horner(c, enclosure{at, at, bits}) }
	cut := func(at *big.Int) bool {
		if at.Cmp(x.lo) <= 0 || at.Cmp(x.hi) >= 0 {
			return false
		}
		sign := value(at, x.bits).sign()
		switch sign {
		case x.signBelow:
			x.lo = at
		case -x.signBelow:
			x.hi = at
		}
		return sign != 0
	}
	for x.accuracy() < bits {
		x.leap = max(3, min(x.leap, bits-x.accuracy()+2))
		x.enclosure = x.at(max(x.bits, x.accuracy()+x.leap+2))
		width, below, above := x.width(), value(x.lo, x.bits).lo, value(x.hi, x.bits).lo
		if fall := above.Sub(below, above); fall.Sign() != 0 {
			guess := below.Quo(below.Mul(below, width), fall)
			guess.Add(guess, x.lo)
			step := new(big.Int).Rsh(width, uint(x.leap))
			cut(new(big.Int).Sub(guess, step))
			cut(guess.Add(guess, step))
		}
		if x.width().BitLen() <= width.BitLen()-x.leap+1 {
			x.leap *= 2
			continue
		}
		x.leap /= 2
		// One of two points may be the root itself, but if neither has a sign the coefficients are too coarse.
		x.enclosure = x.at(max(x.bits, x.accuracy()+3))
		quarter := new(big.Int).Rsh(x.width(), 2)
		if !cut(new(big.Int).Add(x.lo, shiftUp(quarter, 1))) && !cut(quarter.Add(quarter, x.lo)) {
			precision *= 2
			c = z.encloseAll(x.base, x.defining.c, precision)
		}
	}
	return x.enclosure
}

// simplify gives x its minimal polynomial if the defining one is over Z, and so finds out whether it is rational.
func (z *arithmetic) simplify(x *number) {
	if x.rational != nil || x.minimal {
		return
	}
	c, integral := x.defining.integers()
	if !integral {
		return
	}
	z.Spend(len(c) * len(c) * (150 + intpoly.NormBits(c)/8))
	factors, err := factor.Univariate(z.Context(), c)
	z.Check(err)
	for _, f := range factors {
		p := fromIntegers(x.defining.level, f)
		if below, changes := z.changesSign(p, x); changes {
			x.defining, x.signBelow, x.minimal = p, below, true
			if len(f) == 2 {
				x.rational = linearRoot(f)
			}
			return
		}
	}
}

func linearRoot(f []*big.Int) *big.Rat { return new(big.Rat).SetFrac(new(big.Int).Neg(f[0]), f[1]) }

// changesSign takes a divisor of the defining polynomial of x, and reports whether x is a root of it.
func (z *arithmetic) changesSign(p poly, x *number) (signBelow int, changes bool) {
	e, unit := x.enclosure, shiftUp(one, x.bits)
	at := func(n *big.Int) int {
		return z.nonZeroSign(x.base, z.substitute(p, p.level, new(big.Rat).SetFrac(n, unit)))
	}
	signBelow = at(e.lo)
	return signBelow, signBelow != at(e.hi)
}

// vanishes reports whether p is zero at a point of its level.
func (z *arithmetic) vanishes(at *point, p poly) bool {
	x := at.value
	if z.simplify(x); x.rational != nil {
		return z.sign(at.parent, z.substitute(p, p.level, x.rational)) == 0
	}
	if c, integral := p.integers(); integral && x.minimal {
		minimal, _ := x.defining.integers()
		z.Spend(len(c) * len(minimal) * (5 + intpoly.NormBits(c)/32))
		_, divides := intpoly.Quotient(c, minimal)
		return divides
	}
	level := p.level
	if p = z.trim(x.base, p); p.level < level {
		return p.isZero()
	}
	divisor := z.gcd(x.base, p, x.defining)
	if divisor.level < level {
		return false
	}
	_, changes := z.changesSign(divisor, x)
	return changes
}

// compare orders two numbers over the same point.
func (z *arithmetic) compare(x, y *number) int {
	if x, y = x.canonical(), y.canonical(); x == y {
		return 0
	}
	for bits, tested := 2, false; ; bits *= 2 {
		z.Spend(30)
		if x.rational != nil && y.rational != nil {
			return x.rational.Cmp(y.rational)
		}
		switch a, b := x.current(bits), y.current(bits); {
		case a.below(b):
			return -1
		case b.below(a):
			return 1
		}
		if bits > firstBits && !tested {
			if tested = true; z.merge(x, y) {
				return 0
			}
		}
		z.narrow(x, bits)
		z.narrow(y, bits)
	}
}

// merge reports whether two numbers are equal, and if so records it.
func (z *arithmetic) merge(x, y *number) bool {
	z.simplify(x)
	if z.simplify(y); y.rational != nil {
		x, y = y, x
	}
	switch {
	case y.rational != nil:
		return x.rational.Cmp(y.rational) == 0
	case x.rational != nil:
		if z.sign(y.base, z.substitute(y.defining, y.defining.level, x.rational)) != 0 {
			return false
		}
	case !z.vanishes(&point{parent: x.base, level: x.base.level + 1, value: x}, y.defining):
		return false
	}
	// As x is a root of the polynomial of y, it is no end of the bracket, and is y if it lies inside.
	lower, upper := enclosure{y.lo, y.lo, y.bits}, enclosure{y.hi, y.hi, y.bits}
	for bits := firstBits; ; bits *= 2 {
		switch e := z.narrow(x, bits); {
		case lower.below(e) && e.below(upper):
			y.equal = x
			return true
		case e.below(lower) || upper.below(e):
			return false
		}
	}
}

// between returns a short rational strictly between two numbers, the first less than the second. Nil is infinite.
func (z *arithmetic) between(x, y *number) *big.Rat {
	for bits := 3; ; bits *= 2 {
		var a, b enclosure
		switch {
		case x == nil && y == nil:
			return new(big.Rat)
		case x == nil:
			b = z.narrow(y, bits)
			a.lo = new(big.Int).Abs(b.lo)
			a.lo.Neg(a.lo.Add(a.lo, shiftUp(one, b.bits+1)))
			return simplestBetween(a.lo, b.lo, b.bits)
		case y == nil:
			a = z.narrow(x, bits)
			b.hi = new(big.Int).Abs(a.hi)
			return simplestBetween(a.hi, b.hi.Add(b.hi, shiftUp(one, a.bits+1)), a.bits)
		}
		z.Spend(50 + 10*bits)
		if a, b = z.narrow(x, bits), z.narrow(y, bits); a.below(b) {
			common := max(a.bits, b.bits)
			return simplestBetween(a.at(common).hi, b.at(common).lo, common)
		}
	}
}
