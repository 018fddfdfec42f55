package native

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

var _ bridge.Backend = (*Engine)(nil)

// Name returns "native".
func (*Engine) Name() string { return "native" }

// Version returns the version of this module in the running program.
func (*Engine) Version(context.Context) (string, error) {
	const path = "github.com/zariski/zariski"
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == path && module.Version != "" {
				return module.Version, nil
			}
		}
	}
	return "(devel)", nil
}

// GroebnerBasis returns i, given by its reduced Gröbner basis.
func (*Engine) GroebnerBasis(ctx context.Context, i bridge.Ideal) (bridge.Ideal, error) {
	return transformIdeal(ctx, i, ideal.Basis)
}

// Contains reports whether f lies in i.
func (e *Engine) Contains(ctx context.Context, i bridge.Ideal, f bridge.Polynomial) (bool, error) {
	i, err := e.GroebnerBasis(ctx, i)
	if err != nil {
		return false, err
	}
	return ideal.Contains(ctx, i.Generators, f)
}

// Equal reports whether a and b are the same ideal.
func (e *Engine) Equal(ctx context.Context, a, b bridge.Ideal) (bool, error) {
	a, err := e.GroebnerBasis(ctx, a)
	if err != nil {
		return false, err
	}
	b, err = e.GroebnerBasis(ctx, b)
	return err == nil && ideal.Equal(a.Generators, b.Generators), err
}

// Eliminate returns the ideal of the members of i in which none of the variables occurs.
func (*Engine) Eliminate(ctx context.Context, i bridge.Ideal, variables []int) (bridge.Ideal, error) {
	if err := checkVariables(i.Ring, variables); err != nil {
		return bridge.Ideal{}, err
	}
	return transformIdeal(ctx, i, func(ctx context.Context, vars int, gens []exact.Poly) ([]exact.Poly, error) {
		return ideal.Eliminate(ctx, vars, gens, variables)
	})
}

// Intersect returns the common members of a and b.
func (*Engine) Intersect(ctx context.Context, a, b bridge.Ideal) (bridge.Ideal, error) {
	if err := checkGenerators(a.Ring, b.Generators); err != nil {
		return bridge.Ideal{}, err
	}
	if a.Ring.Numbers.Len() < b.Ring.Numbers.Len() {
		a.Ring.Numbers = b.Ring.Numbers
	}
	return transformIdeal(ctx, a, func(ctx context.Context, vars int, gens []exact.Poly) ([]exact.Poly, error) {
		return ideal.Intersect(ctx, vars, gens, b.Generators)
	})
}

// Dimension returns the dimension of the zeros of i, or -1 if it has none.
func (e *Engine) Dimension(ctx context.Context, i bridge.Ideal) (int, error) {
	i, err := e.GroebnerBasis(ctx, i)
	if err != nil {
		return 0, err
	}
	return ideal.Dimension(len(i.Ring.Variables), i.Generators), nil
}

// Radical returns the polynomials that have a power in i.
func (*Engine) Radical(ctx context.Context, i bridge.Ideal) (bridge.Ideal, error) {
	return transformIdeal(ctx, i, ideal.Radical)
}

// Primes returns the minimal primes of i over the field of its ring, largest varieties first.
func (*Engine) Primes(ctx context.Context, i bridge.Ideal) ([]bridge.Ideal, error) {
	if err := checkGenerators(i.Ring, i.Generators); err != nil {
		return nil, err
	}
	tower := exact.TowerOf(i.Generators...)
	if tower.Len() < i.Ring.Numbers.Len() {
		tower = i.Ring.Numbers
	}
	bases, err := ideal.PrimesOver(ctx, tower, len(i.Ring.Variables), i.Generators)
	var primes []bridge.Ideal
	for _, basis := range bases {
		primes = append(primes, bridge.Ideal{Ring: i.Ring, Generators: basis})
	}
	return primes, err
}

type idealOperation func(ctx context.Context, vars int, gens []exact.Poly) ([]exact.Poly, error)

func transformIdeal(ctx context.Context, i bridge.Ideal, operation idealOperation) (bridge.Ideal, error) {
	if err := checkGenerators(i.Ring, i.Generators); err != nil {
		return bridge.Ideal{}, err
	}
	basis, err := operation(ctx, len(i.Ring.Variables), i.Generators)
	if err != nil {
		return bridge.Ideal{}, err
	}
	return bridge.Ideal{Ring: i.Ring, Generators: basis}, nil
}

func checkGenerators(ring bridge.Ring, gens []exact.Poly) error {
	for k, g := range gens {
		if err := checkVariables(ring, exact.Variables(g)); err != nil {
			return fmt.Errorf("generator %d: %w", k+1, err)
		}
	}
	return nil
}

func checkVariables(ring bridge.Ring, variables []int) error {
	for _, v := range variables {
		if v < 0 || v >= len(ring.Variables) {
			return fmt.Errorf("variable %d is not in a ring of %d variables", v, len(ring.Variables))
		}
	}
	return nil
}
