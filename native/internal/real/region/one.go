package region

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/graph"
)

// OneConjugate takes a Dense component with a factor that is several conjugate points.
// It returns the part over one of those, which has the same dimension, and the larger field
// that this needs. The component is the union of the part's conjugates over the given
// field. The field is nil if there is no such factor, or if it would be too large.
func OneConjugate(ctx context.Context, numbers *exact.Tower, vars int, component Component) (Component, *exact.Tower, error) {
	// In a reduced basis, the other equations do not have the variables that the linear ones give.
	curved := slices.DeleteFunc(slices.Clone(component.Basis), func(f exact.Poly) bool { return f.Degree() < 2 })
	classes := graph.Classes(len(curved), func(i int) []int { return exact.Variables(curved[i]) })
	for _, class := range classes {
		used, local := localise(asEquations(pick(curved, class)...))
		if len(exact.Parameters(valuesOf(local)...)) > 0 {
			continue
		}
		points, allReal, err := realPoints(ctx, numbers, len(used), valuesOf(local))
		if errors.Is(err, errUnsolved) || errors.Is(err, exact.ErrTooLarge) {
			continue
		}
		if err != nil {
			return Component{}, nil, err
		}
		// The points are all conjugate only if one of them has a field of that degree.
		if !allReal || len(points) < 2 || points[0].numbers.Degree() != len(points)*numbers.Degree() {
			continue
		}
		equations := slices.Clone(component.Basis)
		for i, v := range used {
			equations = append(equations, exact.Var(v).Sub(exact.Const(points[0].values[i])))
		}
		component.Basis, err = ideal.Basis(ctx, vars, equations)
		component.Irreducible = len(classes) == 1
		return component, points[0].numbers, err
	}
	return Component{}, nil, nil
}
