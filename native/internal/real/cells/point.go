package cells

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/real/formula"
)

// A point gives exact values to the coordinates up to its level.
type point struct {
	parent *point
	level  int
	value  *number

	// What is known here of the polynomials of the formula and its projections.
	specialised map[*formula.Poly]poly
	signs       map[*formula.Poly]formula.Signs
	fibres      map[*formula.Poly]fibre
}

// A fibre is the real roots of a polynomial in the coordinate after a point.
type fibre struct {
	roots []*number
	// nullified is set if the polynomial is zero for every value.
	nullified bool
}

func newPoint(parent *point, value *number) *point {
	p := &point{
		parent: parent, value: value,
		specialised: map[*formula.Poly]poly{}, signs: map[*formula.Poly]formula.Signs{}, fibres: map[*formula.Poly]fibre{},
	}
	if parent != nil {
		p.level = parent.level + 1
	}
	return p
}

// upTo returns the point's first coordinates.
func (p *point) upTo(level int) *point {
	for p.level > level {
		p = p.parent
	}
	return p
}

// enclose bounds the value of p, from bounds on the coordinates that are good to some bits.
func (z *arithmetic) enclose(at *point, p poly, bits int) enclosure {
	if p.level == 0 {
		z.Spend(8)
		n := new(big.Int)
		if p.n != nil {
			n.Lsh(p.n, uint(bits))
		}
		return enclosure{n, n, bits}
	}
	at = at.upTo(p.level)
	return z.horner(z.encloseAll(at, p.c, bits), z.narrow(at.value, bits).at(bits))
}

func (z *arithmetic) encloseAll(at *point, ps []poly, bits int) []enclosure {
	enclosures := make([]enclosure, len(ps))
	for i, p := range ps {
		enclosures[i] = z.enclose(at, p, bits)
	}
	return enclosures
}

// sign returns the exact sign of p at a point.
func (z *arithmetic) sign(at *point, p poly) int {
	switch {
	case p.isZero():
		return 0
	case p.level == 0:
		return p.n.Sign()
	}
	if sign := z.enclose(at, p, firstBits).sign(); sign != 0 {
		return sign
	}
	if sign := z.enclose(at, p, 2*firstBits).sign(); sign != 0 || z.vanishes(at.upTo(p.level), p) {
		return sign
	}
	return z.nonZeroSign(at, p)
}

// nonZeroSign returns the sign of a polynomial that is known not to vanish at a point.
func (z *arithmetic) nonZeroSign(at *point, p poly) int {
	for bits := firstBits; ; bits *= 2 {
		z.Spend(bits / 16)
		if sign := z.enclose(at, p, bits).sign(); sign != 0 {
			return sign
		}
	}
}

// trim drops the leading coefficients that vanish at a point, from a polynomial in the coordinate after it.
func (z *arithmetic) trim(at *point, p poly) poly {
	c := p.in(at.level + 1)
	for len(c) > 0 && z.sign(at, c[len(c)-1]) == 0 {
		c = c[:len(c)-1]
	}
	return fromCoefficients(at.level+1, c)
}

// gcd returns the greatest common divisor, at a point, of trimmed polynomials in the coordinate after it.
func (z *arithmetic) gcd(at *point, a, b poly) poly {
	chain := z.subresultants(a, b)
	for _, s := range slices.Backward(chain[1:]) {
		if c := s.in(a.level); z.sign(at, c[len(c)-1]) != 0 {
			return s
		}
	}
	return chain[0]
}

// roots finds the fibre of p over a point. If p is known to be irreducible over Z, less work is needed.
func (z *arithmetic) roots(at *point, p poly, irreducible bool) fibre {
	if p = z.trim(at, p); p.level <= at.level {
		return fibre{nullified: p.isZero()}
	}
	zeros := slices.IndexFunc(p.c, func(c poly) bool { return z.sign(at, c) != 0 })
	var roots []*number
	if zeros < p.degree() {
		roots = z.nonZeroRoots(at, poly{level: p.level, c: p.c[zeros:]}, irreducible)
	}
	if zeros > 0 {
		i := 0
		for i < len(roots) && roots[i].current(0).lo.Sign() < 0 {
			i++
		}
		roots = slices.Insert(roots, i, &number{rational: new(big.Rat)})
	}
	return fibre{roots: roots}
}

func (z *arithmetic) nonZeroRoots(at *point, p poly, irreducible bool) []*number {
	c, integral := p.integers()
	if integral && !irreducible && len(c) > 2 && (len(c) > 3 || intpoly.QuadraticDiscriminant(c).Sign() == 0) {
		z.Spend(500 + len(c)*(5*len(c)+intpoly.NormBits(c)/4))
		var err error
		c, err = intpoly.Radical(z.Context(), c)
		z.Check(err)
		p = fromIntegers(p.level, c)
	}
	if integral && len(c) == 2 {
		z.Spend(50)
		return []*number{{rational: linearRoot(c)}}
	}
	for attempt, bits := 0, firstBits; ; attempt, bits = attempt+1, 2*bits {
		if integral {
			bits = 0
		}
		if brackets, ok := z.isolate(z.encloseAll(at, p.c, bits), attempt); ok {
			roots := make([]*number, len(brackets))
			for i, b := range brackets {
				roots[i] = &number{base: at, defining: p, bracket: b, minimal: irreducible}
			}
			return roots
		}
		// Multiple roots are dear to remove, so that waits until they are suspected.
		if attempt == 1 && !integral && p.degree() > 1 {
			if repeated := z.gcd(at, p, z.derivative(p)); repeated.level == p.level {
				p = z.pseudoQuotient(p, repeated)
			}
		}
	}
}
