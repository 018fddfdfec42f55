package readable

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

// Dead variables are eliminated only from equations of at most this degree and number of terms.
const eliminationDegree, eliminationTerms = 4, 60

// liveFirst returns generators that have no dead variable, and the rest. The
// components, if there are any, are those of the generators' variety.
func (p page) liveFirst(ctx context.Context, generators []exact.Poly, components []bridge.Variety) (live, rest []exact.Poly, err error) {
	if !slices.ContainsFunc(generators, p.hasDead) {
		return generators, nil, nil
	}
	solved, generators, err := p.graph(ctx, generators, p.dead[p.location], maxTerms)
	if err != nil || !slices.ContainsFunc(generators, p.hasDead) {
		return generators, solved, err
	}
	if live, err = p.eliminateDead(ctx, generators, components); err != nil {
		return nil, nil, err
	}
	live = slices.DeleteFunc(live, func(f exact.Poly) bool { return f.Degree() > p.degree })
	if len(live) == 0 || !small(live) {
		return slices.DeleteFunc(slices.Clone(generators), p.hasDead), slices.Concat(solved, p.onlyDead(generators)), nil
	}
	rest, err = thinned(ctx, live, generators)
	return live, slices.Concat(solved, rest), err
}

func (p page) hasDead(f exact.Poly) bool {
	return slices.ContainsFunc(exact.Variables(f), func(v int) bool { return slices.Contains(p.dead[p.location], v) })
}

func (p page) onlyDead(fs []exact.Poly) []exact.Poly {
	return slices.DeleteFunc(slices.Clone(fs), func(f exact.Poly) bool { return !p.hasDead(f) })
}

// eliminateDead returns the ideal's members that have no dead variable, or none if that looks
// costly. A union is taken by its components, whose equations are far simpler.
func (p page) eliminateDead(ctx context.Context, generators []exact.Poly, components []bridge.Variety) ([]exact.Poly, error) {
	parts := [][]exact.Poly{generators}
	if len(components) > 0 {
		parts = nil
	}
	for _, component := range components {
		part, others := split(component.Equations)
		if len(others) > 0 {
			return nil, nil
		}
		parts = append(parts, part)
	}
	for i, part := range parts {
		_, part, err := p.graph(ctx, part, p.dead[p.location], maxTerms)
		if err != nil || size(part...) > eliminationTerms || slices.ContainsFunc(part, func(f exact.Poly) bool { return f.Degree() > eliminationDegree }) {
			return nil, err
		}
		if parts[i], err = ideal.Eliminate(ctx, p.vars(), part, p.dead[p.location]); err != nil {
			return nil, err
		}
	}
	return ideal.Intersect(ctx, p.vars(), parts...)
}
