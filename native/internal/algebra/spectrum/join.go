package spectrum

// With parameters, the torus is the one that the tori of all the specialisations
// generate. Their Lie algebras agree modulo p, and so say nothing: the weights
// must be added up over the integers, with roots matched by their residues.

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// join returns the torus of several polynomials. The first reduces to the given
// factors, and all of them must reduce to their product.
func (s *Spectrum) join(ctx context.Context, first *reduction, product, h modunivariate.Poly) (*Torus, error) {
	reductions := []*reduction{first}
	for _, a := range s.analyses[1:] {
		r, other, err := a.reduce(s.kind, first.ring)
		if err != nil {
			return nil, err
		}
		if !slices.Equal(other, product) {
			return nil, fmt.Errorf("%w: the polynomials differ modulo %d", ErrBadPrime, first.ring.Field.P)
		}
		reductions = append(reductions, r)
	}
	rows, ok := s.rationalWeights(reductions)
	if !ok {
		return s.joinRoots(ctx, reductions, product, h)
	}
	weights, err := lattice.Saturate(ctx, rows)
	if err != nil {
		return nil, err
	}
	joined := analysis{parts: append([]part{rationalPart{weights}}, s.analyses[0].parts[1:]...)}
	t, err := joined.torus(ctx, first, h)
	if err != nil {
		return nil, err
	}
	t.canonical = sync.OnceValues(func() (*Torus, error) {
		return s.joinRoots(context.Background(), reductions, product, h)
	})
	return t, nil
}

// rationalWeights gathers the weights of the rational parts, on the factors of
// the first polynomial. It reports whether they are all that needs joining: the
// polynomials factor alike, and the first has every weight of sum zero.
func (s *Spectrum) rationalWeights(reductions []*reduction) ([][]*big.Int, bool) {
	first, irrational := s.analyses[0], 0
	for _, f := range first.factors {
		irrational += min(len(f)-2, 1)
	}
	// Parts are disjoint, so with this many of them each has one factor.
	if len(first.parts)-1 < irrational || slices.ContainsFunc(first.parts, isCluster) {
		return nil, false
	}
	var rows [][]*big.Int
	for i, r := range reductions {
		var matches []root
		for _, f := range reductions[0].factors {
			j := slices.IndexFunc(r.factors, func(g modunivariate.Poly) bool { return slices.Equal(f, g) })
			if j < 0 {
				return nil, false
			}
			matches = append(matches, root{factor: j})
		}
		rows = append(rows, s.analyses[i].parts[0].(rationalPart).cocharacters(matches)...)
	}
	return rows, true
}

func isCluster(p part) bool {
	_, ok := p.(cluster)
	return ok
}

// joinRoots joins the weights root by root, in one finite field.
func (s *Spectrum) joinRoots(ctx context.Context, reductions []*reduction, product, h modunivariate.Poly) (*Torus, error) {
	target := &reduction{ring: reductions[0].ring, factors: []modunivariate.Poly{h}}
	shared, err := newSplitting(ctx, target.ring, product)
	if err != nil {
		return nil, err
	}
	wanted := shared.label(target, target.all())
	var weights [][]*big.Int
	for i, a := range s.analyses {
		r := &reduction{ring: target.ring, factors: reductions[i].factors, shared: shared}
		subtori, err := a.subtori(ctx, r)
		if err != nil {
			return nil, err
		}
		weights = append(weights, cocharacters(subtori, wanted.label(r, r.all()).roots)...)
	}
	if weights, err = lattice.Saturate(ctx, weights); err != nil {
		return nil, err
	}
	joined, err := newDiagonal(ctx, target, wanted, weights)
	if err != nil {
		return nil, err
	}
	return newTorus(ctx, target, h, []subtorus{joined})
}
