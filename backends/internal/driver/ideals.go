package driver

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// GroebnerBasis returns i, given by its reduced basis.
func (d *Driver) GroebnerBasis(ctx context.Context, i bridge.Ideal) (bridge.Ideal, error) {
	return d.ideal(ctx, i.Ring, query.Apply("reducedBasis", generators(i)))
}

// Contains reports whether f lies in i.
func (d *Driver) Contains(ctx context.Context, i bridge.Ideal, f bridge.Polynomial) (bool, error) {
	return d.isEmpty(ctx, i.Ring, query.Apply("firstOutside", query.Polys{f}, generators(i)))
}

// Equal reports whether a and b are the same ideal.
func (d *Driver) Equal(ctx context.Context, a, b bridge.Ideal) (bool, error) {
	return d.isEmpty(ctx, commonRing(a, b), query.Apply("joined",
		query.Apply("firstOutside", generators(a), generators(b)),
		query.Apply("firstOutside", generators(b), generators(a))))
}

// Eliminate returns the part of i that is free of some variables.
func (d *Driver) Eliminate(ctx context.Context, i bridge.Ideal, variables []int) (bridge.Ideal, error) {
	var hidden query.Polys
	for _, v := range slices.Compact(slices.Sorted(slices.Values(variables))) {
		if v < 0 || v >= len(i.Ring.Variables) {
			return bridge.Ideal{}, fmt.Errorf("the ring has no variable %d", v)
		}
		hidden = append(hidden, exact.Var(v))
	}
	return d.ideal(ctx, i.Ring, query.Apply("eliminated", generators(i), hidden))
}

// Intersect returns the common members of a and b.
func (d *Driver) Intersect(ctx context.Context, a, b bridge.Ideal) (bridge.Ideal, error) {
	return d.ideal(ctx, commonRing(a, b), query.Apply("commonPart", generators(a), generators(b)))
}

// Dimension returns the dimension of the zeros of i.
func (d *Driver) Dimension(ctx context.Context, i bridge.Ideal) (int, error) {
	answer, err := d.ask(ctx, i.Ring, query.List{query.Apply("dimensionOf", generators(i))}, 1)
	if err != nil {
		return 0, err
	}
	dimension, err := answer.Int()
	// A ring with no variables is declared with one.
	return min(dimension, len(i.Ring.Variables)), d.blame(err)
}

// Radical returns the radical of i.
func (d *Driver) Radical(ctx context.Context, i bridge.Ideal) (bridge.Ideal, error) {
	return d.ideal(ctx, i.Ring, query.Apply("radicalOf", generators(i)))
}

// Primes returns the minimal primes of i.
func (d *Driver) Primes(ctx context.Context, i bridge.Ideal) ([]bridge.Ideal, error) {
	answer, err := d.ask(ctx, i.Ring, query.Apply("primesOf", generators(i), query.Polys{}), query.AnyCount)
	if err != nil {
		return nil, err
	}
	var primes []bridge.Ideal
	for _, row := range answer.Rows {
		primes = append(primes, canonical(i.Ring, row))
	}
	return primes, nil
}

func (d *Driver) ask(ctx context.Context, ring bridge.Ring, rows query.Expr, count int) (*query.Answer, error) {
	p := &query.Program{Title: "ideal", Ring: query.RingOf(ring)}
	answer := p.AskRows("The question.", rows, count)
	return answer, d.Evaluate(ctx, p)
}

func (d *Driver) ideal(ctx context.Context, ring bridge.Ring, basis query.Expr) (bridge.Ideal, error) {
	answer, err := d.ask(ctx, ring, query.List{basis}, 1)
	if err != nil {
		return bridge.Ideal{}, err
	}
	return canonical(ring, answer.Row()), nil
}

func (d *Driver) isEmpty(ctx context.Context, ring bridge.Ring, polys query.Expr) (bool, error) {
	answer, err := d.ask(ctx, ring, query.List{polys}, 1)
	return err == nil && len(answer.Row()) == 0, err
}

func generators(i bridge.Ideal) query.Polys { return i.Generators }

// commonRing returns the ring with more algebraic numbers, which extends the other.
func commonRing(a, b bridge.Ideal) bridge.Ring {
	if b.Ring.Numbers.Len() > a.Ring.Numbers.Len() {
		return b.Ring
	}
	return a.Ring
}

// canonical scales and sorts a reduced basis, which the systems do differently.
func canonical(ring bridge.Ring, basis []exact.Poly) bridge.Ideal {
	for i, f := range basis {
		basis[i] = exact.Monic(f)
	}
	slices.SortFunc(basis, func(f, g exact.Poly) int {
		return exact.Lead(f).Monomial.Compare(exact.Lead(g).Monomial)
	})
	return bridge.Ideal{Ring: ring, Generators: basis}
}
