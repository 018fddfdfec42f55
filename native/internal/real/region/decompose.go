package region

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

const (
	// maxNormDegree bounds the degree of a field times that of a polynomial factored over it.
	maxNormDegree = 128
	// maxSplitPoints is the most conjugate points that are split although all of
	// them are solutions. Splitting n of them may take a field of degree n!.
	maxSplitPoints = 3
)

// decompose closes one block of simplified conditions.
func (c closer) decompose(ctx context.Context, block []bridge.Condition) ([]Component, error) {
	equations, inequalities := separate(block)
	if len(equations) == 0 {
		return c.closePrime(ctx, nil, inequalities)
	}
	if err := c.excludeSpecialValues(ctx, equations); err != nil {
		return nil, err
	}
	primes, err := ideal.PrimesOver(ctx, c.numbers, len(c.variables), equations)
	if err != nil {
		return nil, err
	}
	if len(primes) == 1 && sameBasis(primes[0], mapped(equations, exact.Monic)) {
		return c.closePrime(ctx, primes[0], inequalities)
	}
	return c.closeUnion(ctx, primes, inequalities)
}

func sameBasis(a, b []exact.Poly) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(f exact.Poly) bool { return !slices.ContainsFunc(b, f.Equal) })
}

// closeUnion closes the inequalities on each of some varieties, and keeps the maximal components.
func (c closer) closeUnion(ctx context.Context, varieties [][]exact.Poly, inequalities []bridge.Condition) ([]Component, error) {
	var all, maximal []Component
	for _, equations := range varieties {
		components, err := c.close(ctx, append(asEquations(equations...), inequalities...))
		if err != nil {
			return nil, err
		}
		all = append(all, components...)
	}
	slices.SortStableFunc(all, func(a, b Component) int { return b.Dimension - a.Dimension })
	for _, component := range all {
		covered := slices.ContainsFunc(maximal, func(larger Component) bool {
			inside, err := ideal.Contains(ctx, component.Basis, larger.Basis...)
			return inside && err == nil
		})
		if !covered {
			maximal = append(maximal, component)
		}
	}
	return maximal, ctx.Err()
}

// restrict drops the inequalities that are constant on a prime, or reports that one of them fails there.
func restrict(ctx context.Context, prime []exact.Poly, inequalities []bridge.Condition) (open []bridge.Condition, feasible bool, err error) {
	for _, condition := range inequalities {
		f, err := exact.Reduce(ctx, condition.Value, prime)
		if err != nil {
			return nil, false, err
		}
		if s, constant := exact.Constant(f); !constant || s.HasParams() {
			open = append(open, condition)
		} else if !Holds(condition.Relation, signOf(s)) {
			return nil, false, nil
		}
	}
	return open, true, nil
}

// closePrime closes the inequalities on the variety of a prime.
func (c closer) closePrime(ctx context.Context, prime []exact.Poly, inequalities []bridge.Condition) ([]Component, error) {
	inequalities, feasible, err := restrict(ctx, prime, inequalities)
	if !feasible {
		return nil, err
	}
	block := append(asEquations(prime...), inequalities...)
	component := Component{Basis: prime, Dimension: len(c.variables)}
	if len(prime) > 0 {
		component.Dimension = ideal.Dimension(len(c.variables), prime)
	}
	s := c.lift(block)
	found, err := s.search(ctx, s.vars-component.Dimension)
	switch {
	case err != nil:
		return nil, err
	case found.none:
		return c.closeUnion(ctx, edges(prime, s.lower(found.minor), inequalities), inequalities)
	case found.whole && len(found.all) > maxSplitPoints:
		component.Dense = true
	case len(found.all) > 0:
		if points, err := c.splitPoints(ctx, found.all); points != nil || err != nil {
			return points, err
		}
		component.Dense = found.whole
	case found.witness != nil:
		c.noteRoom(block)
		numbers, err := c.classify(ctx, s, &component, *found.witness)
		if err != nil {
			return nil, err
		}
		if numbers.Len() > c.numbers.Len() {
			c.numbers = numbers
			return c.decompose(ctx, block)
		}
	}
	if !component.Dense {
		c.note("the real initial states were not shown to be dense among the complex ones with %s", c.describe(block))
	}
	return []Component{component}, nil
}

// edges returns the subvarieties of a prime where a minor or a weak inequality vanishes.
// One that has only parameters gives no component, but an assumption.
func edges(prime []exact.Poly, minor exact.Poly, inequalities []bridge.Condition) [][]exact.Poly {
	var varieties [][]exact.Poly
	for _, condition := range append(slices.Clone(inequalities), bridge.Condition{Value: minor, Relation: bridge.NonNegative}) {
		if condition.Relation == bridge.NonNegative && !condition.Value.IsZero() {
			varieties = append(varieties, append(slices.Clone(prime), condition.Value))
		}
	}
	return varieties
}
