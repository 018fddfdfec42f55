package sampled

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

const (
	// maxFibre bounds the number of points that are drawn together.
	maxFibre = 256
	// fibreTries is how many random fibres may be degenerate before the prime is blamed.
	fibreTries = 6
)

// A source draws points of a variety whose components have the same dimension.
// Where those are conjugate it draws from them all, over an extension of the field,
// so that what is sampled does not depend on how the variety splits mod p.
type source struct {
	ring  modpoly.Ring
	basis []modpoly.Poly
	// free are variables that are independent on the variety.
	free []int
	// sampler is set if the variety is irreducible over every field.
	sampler *modideal.Sampler
}

func newSource(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly, irreducible bool) (s source, err error) {
	s = source{ring: r, basis: basis, free: groebner.IndependentSet(r, basis)}
	if irreducible || implicit.TopDegree(basis) <= 1 {
		s.sampler, err = modideal.NewSampler(ctx, r, basis)
	}
	return s, err
}

func (s source) draw(ctx context.Context, random *rand.Rand) ([]jet, error) {
	if s.sampler != nil {
		coordinates, err := s.sampler.Point(ctx, random)
		if errors.Is(err, modideal.ErrNoPoints) {
			err = errors.Join(lift.ErrUnlucky, err)
		}
		return []jet{pointAt(algebra{field: s.ring.Field}, coordinates)}, err
	}
	for range fibreTries {
		equations := slices.Clone(s.basis)
		for _, v := range s.free {
			equations = append(equations, s.ring.Sub(s.ring.Var(v), s.ring.Const(s.ring.Field.Random(random))))
		}
		fibre, err := groebner.Basis(ctx, s.ring, equations)
		if err != nil {
			return nil, err
		}
		if points, err := solve(ctx, s.ring, fibre, random); points != nil || err != nil {
			return points, err
		}
	}
	return nil, fmt.Errorf("%w: no fibre is simple", lift.ErrUnlucky)
}

func pointAt(a algebra, coordinates []uint32) jet {
	point := jet{a, 1, make([][]uint32, len(coordinates))}
	for v := range coordinates {
		point.values[v] = coordinates[v : v+1]
	}
	return point
}

// solve returns the zeros of a Gröbner basis, one of each set of conjugates. It writes
// the variables as polynomials in a random linear form z, and gives nil if it cannot.
func solve(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly, random *rand.Rand) ([]jet, error) {
	staircase, finite := groebner.Staircase(r, basis)
	n := len(staircase)
	if !finite || n == 0 {
		return nil, nil
	}
	if n > maxFibre {
		return nil, fmt.Errorf("%w: a set of states has degree %d", exact.ErrTooLarge, n)
	}
	weights, variables := make([]uint32, r.Vars), make([]modpoly.Poly, r.Vars)
	for v := range variables {
		weights[v], variables[v] = r.Field.Random(random), r.Var(v)
	}
	variables, err := groebner.NormalForms(ctx, r, basis, variables)
	powers := []modpoly.Poly{r.Const(1)}
	for k := 0; k < n && err == nil; k++ {
		var next []modpoly.Poly
		next, err = groebner.NormalForms(ctx, r, basis, []modpoly.Poly{r.Mul(powers[k], r.Linear(weights))})
		powers = append(powers, next...)
	}
	if err != nil {
		return nil, err
	}
	m := modlinalg.New(n, n+1+r.Vars)
	for j, f := range slices.Concat(powers, variables) {
		for k, c := range f.Coeffs {
			i, _ := slices.BinarySearchFunc(staircase, f.Exp(k), r.Compare)
			m.Set(i, j, c)
		}
	}
	if pivots, err := modlinalg.Echelon(ctx, r.Field, m); err != nil || len(pivots) < n || pivots[n-1] != n-1 {
		return nil, err
	}
	m, line := m.Transpose(), modunivariate.Ring{Field: r.Field}
	minimal := append(slices.Clone(m.Row(n)), r.Field.Neg(1))
	if !line.IsSquarefree(minimal) {
		return nil, nil
	}
	factors, err := line.Factor(ctx, line.Monic(minimal))
	points := make([]jet, len(factors))
	for i, factor := range factors {
		points[i] = jet{algebra{r.Field, factor[:len(factor)-1]}, 1, make([][]uint32, r.Vars)}
		for v := range r.Vars {
			points[i].values[v] = points[i].constant(0)
			copy(points[i].values[v], line.Mod(modunivariate.Trim(m.Row(n+1+v)), factor))
		}
	}
	return points, err
}
