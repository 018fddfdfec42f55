package sampled

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// presentWork bounds each Gröbner basis that only serves the presentation.
	presentWork = 200_000_000
	// shortTerms is the length of the longest equation that is shown only because a proof needed it.
	shortTerms = 200
)

// Variety presents the equations of a location. With inductive set it adds the short
// ones that their proofs needed. It does its bounded work even if ctx has ended.
func (found Invariants) Variety(ctx context.Context, s *system.System, location int, inductive bool) bridge.Variety {
	ctx = context.WithoutCancel(ctx)
	equations := slices.Clone(found.Equations[location])
	for _, f := range found.Needed[location] {
		if inductive && len(exact.Terms(f)) <= shortTerms && !follows(ctx, s.Domain, s.Vars, f, equations) {
			equations = append(equations, f)
		}
	}
	v := bridge.Variety{Dimension: Dimension(ctx, s.Domain, s.Vars, equations)}
	if slices.ContainsFunc(equations, func(f exact.Poly) bool { return f.Degree() == 0 }) {
		equations = []exact.Poly{exact.Const(exact.Int(1))}
	}
	slices.SortStableFunc(equations, func(f, g exact.Poly) int { return f.Degree() - g.Degree() })
	for _, f := range equations {
		v.Equations = append(v.Equations, bridge.Equation{Value: f})
	}
	return v
}

// Dimension returns that of the zeros of some equations mod p, or an upper bound if their basis is too costly.
func Dimension(ctx context.Context, d lift.Domain, vars int, equations []exact.Poly) int {
	r, _, basis := basisAtSomePoint(ctx, d, vars, equations)
	return groebner.Dimension(r, basis)
}

// follows reports whether f is seen to be in the ideal of some equations mod p.
func follows(ctx context.Context, d lift.Domain, vars int, f exact.Poly, equations []exact.Poly) bool {
	r, point, basis := basisAtSomePoint(ctx, d, vars, equations)
	residue, err := residues(point, r, []exact.Poly{f})
	if err == nil {
		residue, err = groebner.NormalForms(budget.New(presentWork).Meter(ctx, basisWork), r, basis, residue)
	}
	return err == nil && residue[0].IsZero()
}

// basisAtSomePoint returns the Gröbner basis of some equations mod p, or just the equations if that is too costly.
func basisAtSomePoint(ctx context.Context, d lift.Domain, vars int, equations []exact.Poly) (r modpoly.Ring, point lift.Point, basis []modpoly.Poly) {
	for point = range d.Points(ctx, 0) {
		r = modpoly.Ring{Field: point.Field, Vars: vars}
		images, err := residues(point, r, equations)
		if err != nil {
			continue
		}
		price := basisWork + callWork*float64(len(support(images)))
		if basis, err = groebner.Basis(budget.New(presentWork).Meter(ctx, price), r, images); err != nil {
			basis = images
		}
		break
	}
	return r, point, basis
}
