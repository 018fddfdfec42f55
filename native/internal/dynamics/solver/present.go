package solver

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// A presentation chooses the few equations to show from a lifted basis.
type presentation struct {
	ring      modpoly.Ring
	dimension int
	residues  []modpoly.Poly
	basis     []exact.Poly
}

// whole presents the ideal that the basis generates up to a degree.
func (p presentation) whole(ctx context.Context, degree int) (bridge.Variety, error) {
	generators, err := implicit.Ideal{Ring: p.ring, Basis: p.residues, Degree: degree}.Generators(ctx)
	if err != nil {
		return bridge.Variety{}, err
	}
	return p.variety(ctx, generators)
}

// variety presents the ideal of the basis elements at some positions.
func (p presentation) variety(ctx context.Context, positions []int) (bridge.Variety, error) {
	positions, err := p.thin(ctx, positions)
	if err != nil {
		return bridge.Variety{}, err
	}
	v := bridge.Variety{Dimension: p.dimension}
	for _, f := range pick(p.basis, positions) {
		v.Equations = append(v.Equations, bridge.Equation{Value: exact.Primitive(f)})
	}
	return v, nil
}

// thin drops generators that the others give with a fall in degree, last first.
func (p presentation) thin(ctx context.Context, positions []int) ([]int, error) {
	if !worthThinning(pick(p.residues, positions)) {
		return positions, nil
	}
	kept := positions
	for i := len(kept) - 1; i >= 0 && len(kept) > p.ring.Vars-p.dimension && p.residues[kept[i]].Degree() > 1; i-- {
		rest := slices.Delete(slices.Clone(kept), i, i+1)
		basis, err := groebner.Basis(ctx, p.ring, pick(p.residues, rest))
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(basis, p.residues[kept[i]].Equal) {
			kept = rest
		}
	}
	if len(kept) == len(positions) {
		return positions, nil
	}
	basis, err := ideal.Basis(ctx, p.ring.Vars, pick(p.basis, kept))
	if err != nil {
		return nil, err
	}
	if same, err := ideal.Contains(ctx, basis, pick(p.basis, positions)...); !same {
		return positions, err
	}
	return kept, nil
}

// worthThinning reports whether a Gröbner basis for each generator is cheap.
func worthThinning(generators []modpoly.Poly) bool {
	const maxBinomials, maxGenerators, maxTerms, maxDegree = 40, 10, 80, 6
	terms := 0
	for _, f := range generators {
		terms += f.Len()
	}
	if terms <= 2*len(generators) {
		return len(generators) <= maxBinomials
	}
	return len(generators) <= maxGenerators && terms <= maxTerms && implicit.TopDegree(generators) <= maxDegree
}

func pick[T any](items []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = items[position]
	}
	return picked
}
