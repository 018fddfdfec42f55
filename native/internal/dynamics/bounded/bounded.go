// Package bounded finds every invariant up to a degree, by linear algebra mod p.
//
// A state is a linear functional on a space of polynomials, and flows and resets
// act linearly on functionals. The reachable states therefore span the least
// family of subspaces, one for each location, that holds the initial states and is
// closed under those actions, and the invariants are what that span annihilates.
// A rank mod p is at most the true rank, so no invariant is lost.
//
// An edge with equality guards passes on only the functionals that annihilate the
// guards' multiples, as those of the states that meet the guards do. A state that
// meets a guard g != 0 is a multiple of its own functional f ↦ (g·f)(state), so such
// an edge passes on only the functionals that agree with one of that form.
package bounded

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// Spans returns the span of the reachable states at each location.
func Spans(ctx context.Context, r *system.Residual) ([]*modlinalg.Span, error) {
	w := walk{Residual: r, filters: map[int][]*filter{}, exponents: r.Space.Exponents()}
	for range r.System.Locations {
		w.spans = append(w.spans, modlinalg.NewSpan(r.Point.Field, r.Space.Len()))
	}
	for _, start := range r.System.Starts {
		if err := w.start(ctx, start); err != nil {
			return nil, err
		}
	}
	for len(w.fresh) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next := w.fresh[0]
		w.fresh[0], w.fresh = arrival{}, w.fresh[1:]
		if err := w.spread(next); err != nil {
			return nil, err
		}
	}
	return w.spans, nil
}

type walk struct {
	*system.Residual
	exponents [][]uint32
	spans     []*modlinalg.Span
	filters   map[int][]*filter
	fresh     []arrival
}

// An arrival is a functional that has enlarged a span and is yet to be followed.
type arrival struct {
	location int
	vector   []uint32
}

// start adds the functionals that vanish on an initial component's ideal: one for
// each standard monomial, which reads its coefficient in a normal form.
func (w *walk) start(ctx context.Context, start system.Start) error {
	basis, err := w.Polys(start.Basis)
	if err != nil {
		return err
	}
	monomials := make([]modpoly.Poly, len(w.exponents))
	for i, exponents := range w.exponents {
		monomials[i] = modpoly.Poly{Coeffs: []uint32{1}, Exps: exponents}
	}
	forms, err := groebner.NormalForms(ctx, w.Ring, basis, monomials)
	if err != nil {
		return err
	}
	var functionals [][]uint32
	readers := map[exact.Monomial]int{}
	for i, form := range forms {
		for k, c := range form.Coeffs {
			standard := exact.NewMonomial(form.Exp(k))
			if _, known := readers[standard]; !known {
				readers[standard] = len(functionals)
				functionals = append(functionals, make([]uint32, len(forms)))
			}
			functionals[readers[standard]][i] = c
		}
	}
	for _, functional := range functionals {
		if err := ctx.Err(); err != nil {
			return err
		}
		w.arrive(start.Location, functional)
	}
	return nil
}

func (w *walk) full(location int) bool {
	return w.spans[location].Rank() == w.Space.Len()
}

func (w *walk) arrive(location int, vector []uint32) {
	if !w.full(location) && w.spans[location].Add(vector) {
		w.fresh = append(w.fresh, arrival{location: location, vector: vector})
	}
}

func (w *walk) spread(a arrival) error {
	f, location := w.Point.Field, w.System.Locations[a.location]
	for _, flow := range location.Flows {
		if !w.full(a.location) {
			w.arrive(a.location, w.Flows[flow].Apply(f, a.vector))
		}
	}
	for _, e := range location.Out {
		edge := w.System.Edges[e]
		if w.full(edge.To) {
			continue
		}
		passed, err := w.pass(e, a.vector)
		if err != nil {
			return err
		}
		for _, vector := range passed {
			if edge.Reset != system.Unchanged {
				vector = w.Resets[edge.Reset].Apply(f, vector)
			}
			w.translate(edge.To, vector, edge.Translations)
		}
	}
	return nil
}

// translate adds a functional with all its derivatives in some free variables. Those
// commute, and each derivative in the end gives zero.
func (w *walk) translate(location int, vector []uint32, translations []int) {
	if len(translations) == 0 {
		w.arrive(location, vector)
		return
	}
	for slices.ContainsFunc(vector, func(c uint32) bool { return c != 0 }) {
		w.translate(location, vector, translations[1:])
		vector = w.Flows[translations[0]].Apply(w.Point.Field, vector)
	}
}

// pass returns what an edge's guard lets through on a new functional's account.
func (w *walk) pass(e int, vector []uint32) ([][]uint32, error) {
	passed := [][]uint32{vector}
	if edge := w.System.Edges[e]; edge.Guarded() && w.filters[e] == nil {
		var err error
		if w.filters[e], err = newFilters(w.Residual, edge); err != nil {
			return nil, err
		}
	}
	for _, f := range w.filters[e] {
		var admitted [][]uint32
		for _, functional := range passed {
			admitted = append(admitted, f.admit(functional)...)
		}
		passed = admitted
	}
	return passed, nil
}
