package spectrum

// The Galois group permutes the d roots of an irreducible factor, and so acts
// on the weights of sum zero: the standard representation, of dimension d-1.
// The degrees of the factors modulo a prime are the cycle lengths of an element
// of the group, and that is all this file uses. Its answers are one-sided:
// "irreducible" and "apart" are proved, and their absence only costs time.

import (
	"context"
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// Each prime has a fixed chance, about a quarter for the symmetric group, to
// settle a question. The more roots are at stake, the more primes are tried.
const (
	primesPerRoot = 3
	maxPrimes     = 160
	patternBudget = 1 << 13 // primes times degree
)

// A family is one factor, or all the quadratic factors of one field.
type family struct {
	members      []member
	discriminant *big.Int // for quadratics: each member's is this times a square
	patterns     [][]int  // by prime; nil where it ramifies
	lastPrime    uint32
	tested       bool // whether simple is known
	simple       bool
}

func (f *family) degree() int { return f.members[0].degree() }

// pattern returns the cycle lengths at the i-th prime, or nil if there are none.
func (f *family) pattern(ctx context.Context, i int) []int {
	if i < len(f.patterns) {
		return f.patterns[i]
	}
	for field := range modular.PrimesFrom(f.lastPrime - 1) {
		var pattern []int
		ring := modunivariate.Ring{Field: field}
		if image := ring.FromBig(f.members[0].poly); len(image) > f.degree() && ring.IsSquarefree(image) {
			pattern, _ = ring.Pattern(ctx, image) // It is nil if ctx has ended, which analyse reports.
		}
		if f.patterns, f.lastPrime = append(f.patterns, pattern), field.P; i < len(f.patterns) {
			break
		}
	}
	return f.patterns[i]
}

func (f *family) patience(roots int) int {
	return min(primesPerRoot*roots, maxPrimes, max(patternBudget/f.degree(), 32))
}

// irreducible reports whether the standard representation is proved irreducible
// over Q. For a prime degree it is so already under a cycle of that length.
// Otherwise it is if the group is doubly transitive: an element that fixes a
// root has cycles of which each orbit of the root's stabiliser is a union, and
// a few such elements leave no size for a proper orbit.
func (f *family) irreducible(ctx context.Context) bool {
	if f.tested {
		return f.simple
	}
	d := f.degree()
	f.tested, f.simple = true, modular.IsPrime(uint32(d))
	sizes := new(big.Int).Lsh(big.NewInt(1), uint(d-1))
	sizes.Sub(sizes, big.NewInt(2))
	for i := 0; i < f.patience(d) && !f.simple; i++ {
		pattern := f.pattern(ctx, i)
		switch {
		case len(pattern) == 0:
		case pattern[0] == 1:
			f.simple = sizes.And(sizes, modunivariate.DivisorDegrees(pattern[1:])).Sign() == 0
		case d > 12 && len(pattern) > 2 && pattern[0] == pattern[len(pattern)-1]:
			return false // Typical of a small group, and very rare in the symmetric one.
		}
	}
	return f.simple
}

// leastDimension is a lower bound on the dimension of a rational constituent.
func (f *family) leastDimension(ctx context.Context) int {
	if f.irreducible(ctx) {
		return f.degree() - 1
	}
	return 1
}

// apart reports whether the standard representations of two families are proved
// to have no common constituent. The eigenvalues of any element on one would be
// among its eigenvalues on both.
func apart(ctx context.Context, f, g *family, roots int) bool {
	if f.degree() > g.degree() {
		f, g = g, f
	}
	if g.degree() == 2 || f.degree() < g.degree() && g.irreducible(ctx) {
		return true
	}
	least := max(f.leastDimension(ctx), g.leastDimension(ctx))
	for i := 0; i < g.patience(roots) && ctx.Err() == nil; i++ {
		a, b := f.pattern(ctx, i), g.pattern(ctx, i)
		if a == nil || b == nil {
			continue
		}
		// A quadratic subfield that is inert makes every cycle even.
		if slices.Equal(a, []int{2}) && slices.ContainsFunc(b, func(length int) bool { return length%2 == 1 }) {
			return true
		}
		if commonEigenvalues(a, b) < least {
			return true
		}
	}
	return false
}

// commonEigenvalues counts, with multiplicity, the eigenvalues shared in the
// standard representations by permutations with the given rising cycle lengths.
// A cycle has each root of unity whose order divides its length.
func commonEigenvalues(a, b []int) int {
	multiples := func(lengths []int, order int) int {
		count := 0
		for _, length := range lengths {
			if length%order == 0 {
				count++
			}
		}
		return count
	}
	common := -1
	for order := 1; order <= a[len(a)-1]; order++ {
		shared := min(multiples(a, order), multiples(b, order))
		for k := 1; k <= order && shared > 0; k++ {
			if gcd(k, order) == 1 {
				common += shared
			}
		}
	}
	return common
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// entangle sorts factors into clusters of families, such that families in
// different clusters are apart.
func entangle(ctx context.Context, members []member) ([][]*family, error) {
	roots := 0
	for _, m := range members {
		roots += m.degree()
	}
	var clusters [][]*family
	for _, f := range families(ctx, members) {
		var joined []*family
		clusters = slices.DeleteFunc(clusters, func(cluster []*family) bool {
			linked := slices.ContainsFunc(cluster, func(g *family) bool { return !apart(ctx, f, g, roots) })
			if linked {
				joined = append(joined, cluster...)
			}
			return linked
		})
		clusters = append(clusters, append(joined, f))
	}
	return clusters, ctx.Err()
}

func families(ctx context.Context, members []member) []*family {
	var all []*family
	for _, m := range members {
		f := &family{members: []member{m}, lastPrime: modular.MaxPrime + 1}
		if m.degree() == 2 {
			f.discriminant = intpoly.QuadraticDiscriminant(m.poly)
		}
		if ctx.Err() != nil || !slices.ContainsFunc(all, func(g *family) bool { return g.absorb(f) }) {
			all = append(all, f)
		}
	}
	return all
}

// absorb takes in the members of g if both families are of one quadratic field.
func (f *family) absorb(g *family) bool {
	if f.discriminant == nil || g.discriminant == nil {
		return false
	}
	if _, ok := intpoly.SquareRoot(new(big.Int).Mul(f.discriminant, g.discriminant)); !ok {
		return false
	}
	f.discriminant.GCD(nil, nil, f.discriminant, g.discriminant)
	if g.discriminant.Sign() < 0 {
		f.discriminant.Neg(f.discriminant)
	}
	f.members = append(f.members, g.members...)
	return true
}

// rootsDiverge reports whether some ratio of two roots of an irreducible f is
// proved not to be a root of unity. If all were, then so would be x^d/norm(x),
// and its order m would have a totient that divides the degree d.
func rootsDiverge(ctx context.Context, f intpoly.Poly) bool {
	const witnesses = 3
	d, order := len(f)-1, big.NewInt(1)
	for q := 2; q <= d+1; q++ {
		if d%(q-1) == 0 && modular.IsPrime(uint32(q)) {
			for power := 1; d%power == 0; power *= q {
				order.Mul(order, big.NewInt(int64(q)))
			}
		}
	}
	tried := 0
	for field := range modular.Primes() {
		if tried == witnesses || ctx.Err() != nil {
			break
		}
		ring := modunivariate.Ring{Field: field}
		if image := ring.Monic(ring.FromBig(f)); len(image) == len(f) && image[0] != 0 {
			unit, _ := normOne(ring, modunivariate.Poly{0, 1}, image)
			if !slices.Equal(ring.PowModBig(unit, order, image), modunivariate.Poly{1}) {
				return true
			}
			tried++
		}
	}
	return false
}
