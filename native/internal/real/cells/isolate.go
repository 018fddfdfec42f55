package cells

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
)

// Roots are isolated by Descartes' rule of signs in the Bernstein basis. Each step
// from the coefficients to those on a subinterval of the positive reals only adds
// positive multiples, so lower and upper bounds on the coefficients stay bounds.
// An interval is accepted or dropped only when every sign in it is certain.

// A bracket is an open interval with one root, which is simple, and the sign at its lower end.
type bracket struct {
	enclosure
	signBelow int
}

// isolate returns a rising list of brackets round all the real roots of a
// polynomial whose first and last coefficients are not zero. It fails if the
// enclosures of the coefficients are too wide, as they always are for a multiple
// root, or if a cut falls on a root. Each attempt cuts at other places. If the
// coefficients are exact, there must be no multiple root.
func (z *arithmetic) isolate(c []enclosure, attempt int) ([]bracket, bool) {
	if c[0].sign() == 0 || c[len(c)-1].sign() == 0 {
		return nil, false
	}
	mirrored := slices.Clone(c)
	for i := 1; i < len(c); i += 2 {
		mirrored[i].lo, mirrored[i].hi = new(big.Int).Neg(c[i].hi), new(big.Int).Neg(c[i].lo)
	}
	negative, ok := z.positiveRoots(mirrored, attempt)
	if !ok {
		return nil, false
	}
	slices.Reverse(negative)
	for i, b := range negative {
		negative[i] = bracket{enclosure{new(big.Int).Neg(b.hi), new(big.Int).Neg(b.lo), b.bits}, -b.signBelow}
	}
	positive, ok := z.positiveRoots(c, attempt)
	return append(negative, positive...), ok
}

// bounds holds lower and upper bounds on some coefficients. If those are exact, it holds them once.
type bounds [][]*big.Int

// signChanges counts the changes of sign, and reports whether all signs are known.
func (b bounds) signChanges() (changes int, certain bool) {
	last := 0
	for i := range b[0] {
		sign := b[0][i].Sign()
		if sign != b[len(b)-1][i].Sign() {
			return 0, false
		}
		if sign*last < 0 {
			changes++
		}
		if sign != 0 {
			last = sign
		}
	}
	return changes, true
}

func (z *arithmetic) positiveRoots(c []enclosure, attempt int) ([]bracket, bool) {
	b := bounds{nil, nil}
	for _, e := range c {
		b[0], b[1] = append(b[0], e.lo), append(b[1], e.hi)
	}
	if slices.EqualFunc(b[0], b[1], func(x, y *big.Int) bool { return x.Cmp(y) == 0 }) {
		b = b[:1]
	}
	changes, certain := b.signChanges()
	if certain && changes == 0 {
		return nil, true
	}
	// With an odd factor in the length, no cut falls on a short binary fraction.
	length := shiftUp(big.NewInt(int64(37+2*attempt)), max(0, positiveRootBits(c)-5))
	if certain && changes == 1 {
		return []bracket{{enclosure{new(big.Int), length, 0}, c[0].sign()}}, true
	}
	for i := range b {
		b[i] = z.bernstein(b[i], length)
	}
	var roots []bracket
	var visit func(b bounds, e enclosure) bool
	visit = func(b bounds, e enclosure) bool {
		if changes, certain := b.signChanges(); certain && changes < 2 {
			if changes == 1 {
				roots = append(roots, bracket{e, b[0][0].Sign()})
			}
			return true
		}
		left, right := make(bounds, len(b)), make(bounds, len(b))
		for i := range b {
			left[i], right[i] = z.halve(b[i])
		}
		e, middle := e.at(e.bits+1), new(big.Int).Add(e.lo, e.hi)
		return right[0][0].Sign()*right[len(b)-1][0].Sign() > 0 &&
			visit(left, enclosure{e.lo, middle, e.bits}) && visit(right, enclosure{middle, e.hi, e.bits})
	}
	ok := visit(b, enclosure{new(big.Int), length, 0})
	return roots, ok
}

// positiveRootBits returns a b such that every positive root is below 2^b: twice
// the greatest k-th root of |c[n-k]/c[n]|, over those whose sign may be opposite to that of c[n].
func positiveRootBits(c []enclosure) int {
	n := len(c) - 1
	up := c[n].sign() > 0
	lead, bits := pick(up, c[n].lo, c[n].hi).BitLen()-1, 0
	for i, e := range c[:n] {
		if worst := pick(up, e.lo, e.hi); worst.Sign() == -c[n].sign() {
			bits = max(bits, (worst.BitLen()-lead+n-i-1)/(n-i))
		}
	}
	return bits + 1
}

// bernstein returns a positive multiple of the Bernstein coefficients on the interval from 0 to length.
func (z *arithmetic) bernstein(c []*big.Int, length *big.Int) []*big.Int {
	n := len(c) - 1
	b, weight := intpoly.Zeros(n+1), new(big.Int).MulRange(1, int64(n))
	for i := range b {
		z.spendOnProduct(c[i], weight)
		b[i].Mul(c[i], weight)
		if i < n {
			// The weight is length^i · i! · (n-i)!.
			weight.Mul(weight, length).Mul(weight, big.NewInt(int64(i+1))).Quo(weight, big.NewInt(int64(n-i)))
		}
	}
	z.spendOnTriangle(b)
	for j := 1; j <= n; j++ {
		for i := n; i >= j; i-- {
			b[i].Add(b[i], b[i-1])
		}
	}
	return b
}

// halve is de Casteljau's algorithm, times 2^n. It overwrites b.
func (z *arithmetic) halve(b []*big.Int) (left, right []*big.Int) {
	z.spendOnTriangle(b)
	n := len(b) - 1
	left = intpoly.Zeros(n + 1)
	for j := range left {
		left[j].Lsh(b[0], uint(n-j))
		for i := range n - j {
			b[i].Add(b[i], b[i+1])
		}
		b[n-j].Lsh(b[n-j], uint(n-j))
	}
	return left, b
}

func (z *arithmetic) spendOnTriangle(b []*big.Int) {
	words := max(len(b[0].Bits()), len(b[len(b)-1].Bits()))
	z.Spend(len(b) * (20 + len(b)*(16+words)/24))
}
