package implicit

// In low codimension, linkage shows sooner than torsion.go that J has no torsion. Let C
// be a complete intersection inside J, which has no embedded component, and let g·J lie
// in C. The section has shown that P is the only component of J of full dimension, and
// reduced. So g·I(P) lies in C too, as one sees at each component of C, and g kills
// I(P)/J. If g is no zero divisor modulo J, then that quotient is zero.

import (
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// Past maxLinkCodimension, the complete intersection has far too high a degree.
const maxLinkCodimension = 3

// link returns such a g outside J, given a basis of J, or zero if it finds none.
func (p *proof) link(ctx context.Context, basis []modpoly.Poly) (modpoly.Poly, error) {
	r := p.ring
	intersection, err := groebner.Basis(ctx, r, p.local)
	if err != nil || groebner.Dimension(r, intersection) != r.Vars-p.codimension {
		return modpoly.Poly{}, err
	}
	equations := r.DehomogenizeAll(p.forms)
	var member modpoly.Poly
	for _, f := range equations {
		member = r.Add(member, r.Scale(f, r.Field.Random(p.rng)))
	}
	residual, err := modideal.Saturate(ctx, r, intersection, member)
	if err != nil {
		return modpoly.Poly{}, err
	}
	remainders, err := groebner.NormalForms(ctx, r, basis, residual)
	first := slices.IndexFunc(remainders, func(f modpoly.Poly) bool { return !f.IsZero() })
	if first < 0 {
		return modpoly.Poly{}, err
	}
	for i, f := range equations {
		equations[i] = r.Mul(f, residual[first])
	}
	if inside, err := modideal.Contains(ctx, r, intersection, equations); !inside {
		return modpoly.Poly{}, err
	}
	return remainders[first], nil
}

// torsionFreeByLink decides whether the module has no torsion, unless it finds no link.
func (p *proof) torsionFreeByLink(ctx context.Context) (free, decided bool, err error) {
	projective := p.ring.Projective()
	basis, err := groebner.Basis(ctx, projective, p.forms)
	if err != nil || leadsInvolve(basis, p.ring.Vars) {
		return false, true, err
	}
	g, err := p.link(ctx, p.ring.DehomogenizeAll(basis))
	if g.IsZero() {
		return false, err != nil, err
	}
	free, err = regular(ctx, projective, basis, projective.Homogenize(g))
	return free, true, err
}
