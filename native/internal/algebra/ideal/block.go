package ideal

import (
	"context"
	"slices"
	"time"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
)

// headStart is how long the direct method runs alone.
const headStart = 3 * time.Millisecond

// blockBasis returns a Gröbner basis in the variables of first, over the ring of
// the others; with none first, a Gröbner basis in grevlex.
func blockBasis(ctx context.Context, vars int, first []int, gens []exact.Poly) ([]exact.Poly, error) {
	return race(ctx, vars, first, gens, func(ctx context.Context) ([]exact.Poly, error) {
		return buchberger(ctx, orderOf(vars, first), gens)
	})
}

// race returns the basis from direct or from modularBasis, whichever ends first.
//
// Arithmetic in K wins on small, sparse and parametric input, and the modular
// method wherever coefficients swell. Nothing tells these apart in advance.
// Callers reduce the basis, which hides the winner.
func race(ctx context.Context, vars int, first []int, gens []exact.Poly, direct func(context.Context) ([]exact.Poly, error)) ([]exact.Poly, error) {
	ctx, finish := context.WithCancel(ctx)
	defer finish()
	var lifted []exact.Poly
	var liftErr error
	done := make(chan struct{})
	timer := time.AfterFunc(headStart, func() {
		defer close(done)
		if lifted, liftErr = modularBasis(ctx, vars, first, gens); liftErr == nil {
			finish()
		}
	})
	basis, err := direct(ctx)
	finish()
	if timer.Stop() {
		return basis, err
	}
	<-done
	if err != nil && liftErr == nil {
		return lifted, nil
	}
	return basis, err
}

func orderOf(vars int, first []int) exact.Order {
	if len(first) == 0 {
		return nil
	}
	order := make(exact.Order, vars)
	for _, v := range first {
		order[v] = true
	}
	return order
}

// modularBasis works over Q, with the symbols as the last variables. A basis over
// the ring of the symbols is one over their field.
func modularBasis(ctx context.Context, vars int, first []int, gens []exact.Poly) ([]exact.Poly, error) {
	swap := newExchange(vars, exact.TowerOf(gens...), parametersOf(gens))
	if len(first) == 0 && len(swap.symbols) > 0 {
		first = exact.Variables(gens...)
	}
	gens = with(mapped(gens, swap.toVariables), swap.relations()...)
	layout := slices.Concat(first, without(exact.Variables(gens...), first))
	gens = mapped(gens, func(f exact.Poly) exact.Poly {
		return exact.Rename(f, func(v int) int { return slices.Index(layout, v) })
	})
	basis, err := groebner.Rational(ctx, len(layout), len(first), gens, true)
	basis = mapped(basis, func(f exact.Poly) exact.Poly {
		return swap.toSymbols(exact.Rename(f, func(v int) int { return layout[v] }))
	})
	return slices.DeleteFunc(basis, exact.Poly.IsZero), err
}

func without(variables, unwanted []int) []int {
	return slices.DeleteFunc(slices.Clone(variables), func(v int) bool { return slices.Contains(unwanted, v) })
}
