package factor

// Let f = q*g + r with g monic and r zero modulo p^k. Changing g by d, also
// zero modulo p^k, changes the remainder by -q*d up to multiples of p^(2k). So
// d = r/q modulo g doubles the precision of the factor g, and 1/q is itself
// kept up by Newton's iteration. Each factor is lifted on its own, which with
// schoolbook products is cheaper than a tree of cofactors.
//
// A divisor of f over Z is the product of some of the p-adic factors, scaled by
// a divisor of the leading coefficient. Small subsets are tried at every
// precision, since divisors are mostly far smaller than any bound on them.

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// exhaustiveFactors is the most p-adic factors of which all subsets are tried.
// Of more, only pairs are, and lattice reduction does the rest.
const exhaustiveFactors = 12

// adicFactors is the factorisation of f over the p-adic integers.
type adicFactors struct {
	f        intpoly.Poly
	ring     intpoly.Residues // the precision so far
	factors  []intpoly.Poly   // monic
	inverses []intpoly.Poly   // of each cofactor modulo its factor, to half the precision
	used     []bool           // in a divisor that has been found
}

func newAdicFactors(ring modunivariate.Ring, f intpoly.Poly, local []modunivariate.Poly) *adicFactors {
	a := &adicFactors{f: f, ring: intpoly.PrimePower(ring.Field.P, 1), used: make([]bool, len(local))}
	image := ring.FromBig(f)
	for _, g := range local {
		inverse, _ := ring.InvMod(ring.Div(image, g), g) // The image is squarefree.
		a.factors = append(a.factors, intpoly.FromResidues(g))
		a.inverses = append(a.inverses, intpoly.FromResidues(inverse))
	}
	return a
}

// double doubles the precision.
func (a *adicFactors) double(ctx context.Context) error {
	coarse := a.ring
	a.ring = intpoly.Residues{Modulus: new(big.Int).Mul(coarse.Modulus, coarse.Modulus)}
	f := a.ring.Reduce(a.f)
	for i, g := range a.factors {
		if err := ctx.Err(); err != nil {
			return err
		}
		if a.used[i] {
			continue
		}
		quotient, remainder := a.ring.DivMod(f, g)
		a.inverses[i] = coarse.RefineInverse(a.inverses[i], coarse.Mod(quotient, g), g)
		a.factors[i] = a.ring.Reduce(intpoly.Add(g, a.ring.MulMod(remainder, a.inverses[i], g)))
	}
	return nil
}

// boundBits bounds, for every divisor g of f, the coefficients of g scaled to
// the leading coefficient of f, and those of f*g'/g (Mignotte).
func (a *adicFactors) boundBits() int {
	return intpoly.NormBits(a.f) + len(a.f) + bits.Len(uint(len(a.f)))
}

// recombine lifts until it can split f or prove it irreducible.
func (a *adicFactors) recombine(ctx context.Context) (irreducible, unfinished []intpoly.Poly, err error) {
	bound := a.boundBits()
	sack := newKnapsack(len(a.factors))
	search := subsetSearch{adicFactors: a, rest: a.f}
	for {
		before := len(search.rest)
		if search.run(ctx); ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		if left := len(search.rest); left < len(a.f) {
			// Once divisors stop coming, what is left is better off at another prime.
			if left == before || left <= 3 {
				return search.irreducible, append(search.unfinished, search.rest), nil
			}
		} else if spare := a.ring.Modulus.BitLen() - bound - 2; spare > 0 {
			if len(a.factors) <= exhaustiveFactors {
				return []intpoly.Poly{a.f}, nil, nil
			}
			if irreducible, err = sack.solve(ctx, a, spare); err != nil || irreducible != nil {
				return irreducible, nil, err
			}
		}
		if err := a.double(ctx); err != nil {
			return nil, nil, err
		}
	}
}

// divisor returns the divisor of f that the subset of factors stands for, and
// its cofactor, or false if there is none at this precision. The divisor's
// leading coefficient must divide lead.
func (a *adicFactors) divisor(f intpoly.Poly, lead *big.Int, subset []int) (g, cofactor intpoly.Poly, ok bool) {
	constant := new(big.Int).Set(lead)
	for _, i := range subset {
		constant.Mod(constant.Mul(constant, a.factors[i][0]), a.ring.Modulus)
	}
	nearest := a.ring.Symmetric(intpoly.Poly{constant})
	if len(nearest) == 0 || constant.Rem(constant.Mul(f[0], lead), nearest[0]).Sign() != 0 {
		return nil, nil, false
	}
	g = intpoly.Poly{lead}
	for _, i := range subset {
		g = a.ring.Mul(g, a.factors[i])
	}
	g = intpoly.Primitive(a.ring.Symmetric(g))
	// Constant terms tell nothing about units, so try a second value before dividing.
	two := big.NewInt(2)
	if value := intpoly.Eval(g, two); value.Sign() != 0 && constant.Rem(intpoly.Eval(f, two), value).Sign() != 0 {
		return nil, nil, false
	}
	cofactor, ok = intpoly.Quotient(f, g)
	return g, cofactor, ok
}

// subsetSearch divides f by the divisors that come from small subsets.
type subsetSearch struct {
	*adicFactors
	rest                    intpoly.Poly
	irreducible, unfinished []intpoly.Poly
}

func (s *subsetSearch) run(ctx context.Context) {
	largest := 2
	if s.coarse() {
		largest = 1
	} else if len(s.factors) <= exhaustiveFactors {
		largest = len(s.factors) / 2
	}
	for size := 1; size <= largest; size++ {
		s.extend(ctx, make([]int, 0, size), 0)
	}
}

// coarse reports whether the precision is too low to scale by the leading coefficient.
func (s *subsetSearch) coarse() bool { return s.ring.Modulus.Cmp(intpoly.Lead(s.rest)) <= 0 }

// guessLead reconstructs the coefficients of a monic g as fractions, and returns
// their common denominator, or false if that does not divide the rest's.
func (s *subsetSearch) guessLead(g intpoly.Poly) (*big.Int, bool) {
	lead, quotient := big.NewInt(1), new(big.Int)
	for _, c := range g[:len(g)-1] {
		u, v := new(big.Int).Set(s.ring.Modulus), new(big.Int).Mul(c, lead)
		previous, denominator := new(big.Int), big.NewInt(1) // u and v are these times c*lead
		for v.Mod(v, u); 2*v.BitLen() > s.ring.Modulus.BitLen(); {
			quotient.QuoRem(u, v, u)
			u, v = v, u
			previous, denominator = denominator, previous.Sub(previous, quotient.Mul(quotient, denominator))
		}
		if lead.Abs(lead.Mul(lead, denominator)); quotient.Rem(intpoly.Lead(s.rest), lead).Sign() != 0 {
			return nil, false
		}
	}
	return lead, true
}

// extend tries every way to fill subset to its capacity with factors from next on.
func (s *subsetSearch) extend(ctx context.Context, subset []int, next int) {
	if len(subset) == cap(subset) {
		s.try(subset)
		return
	}
	for i := next; i < len(s.factors) && ctx.Err() == nil; i++ {
		if slices.ContainsFunc(subset, func(j int) bool { return s.used[j] }) {
			return
		}
		if !s.used[i] {
			s.extend(ctx, append(subset, i), i+1)
		}
	}
}

func (s *subsetSearch) try(subset []int) {
	lead := intpoly.Lead(s.rest)
	if s.coarse() {
		var ok bool
		if lead, ok = s.guessLead(s.factors[subset[0]]); !ok {
			return
		}
	}
	g, cofactor, ok := s.divisor(s.rest, lead, subset)
	if !ok {
		return
	}
	s.rest = cofactor
	for _, i := range subset {
		s.used[i] = true
	}
	// At low precision, a divisor may be found before its own, larger, divisors.
	if len(subset) == 1 {
		s.irreducible = append(s.irreducible, g)
	} else {
		s.unfinished = append(s.unfinished, g)
	}
}
