package modes

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
)

// A germ is the value of a function at a point mod p, with its gradient.
type germ struct {
	value    uint32
	gradient []uint32
}

// germ evaluates an equation at the point of a jet, unless a denominator vanishes.
func (k *walker) germ(e bridge.Equation, j *jet) (germ, bool) {
	var at []germ
	for v, value := range k.State(j.point) {
		at = append(at, germ{value, make([]uint32, k.system.Vars)})
		at[v].gradient[v] = 1
	}
	if state := at; e.Coordinates != nil {
		at = make([]germ, len(e.Coordinates))
		for v, coordinate := range e.Coordinates {
			var defined bool
			if at[v], defined = k.compose(coordinate, state); !defined {
				return germ{}, false
			}
		}
	}
	return k.compose(e.Value, at)
}

func (k *walker) compose(f exact.Poly, at []germ) (germ, bool) {
	field, sum := k.Point.Field, germ{gradient: make([]uint32, k.system.Vars)}
	for _, term := range exact.Terms(f) {
		value, defined := k.Point.Scalar(term.Coeff)
		if !defined {
			return germ{}, false
		}
		gradient := make([]uint32, k.system.Vars)
		for v, e := range term.Monomial.All() {
			lower := field.Pow(at[v].value, uint64(e-1))
			power := field.Mul(lower, at[v].value)
			field.Scale(gradient, power)
			field.AddMul(gradient, at[v].gradient, field.Mul(field.Mul(value, lower), field.FromInt(int64(e))))
			value = field.Mul(value, power)
		}
		sum.value = field.Add(sum.value, value)
		field.AddMul(sum.gradient, gradient, 1)
	}
	return sum, true
}

// misses reports whether an equation is seen to fail on the states of a jet, which may be nil.
func (k *walker) misses(e bridge.Equation, j *jet) bool {
	if j == nil {
		return false
	}
	g, defined := k.germ(e, j)
	return defined && g.value != 0
}

// room returns the dimension of the tangent space that some equations leave at a jet.
func (k *walker) room(equations []bridge.Equation, j *jet) int {
	gradients := modlinalg.NewSpan(k.Point.Field, k.system.Vars)
	for _, e := range equations {
		if g, defined := k.germ(e, j); defined {
			gradients.Add(g.gradient)
		}
	}
	return k.system.Vars - gradients.Rank()
}

// Suffice reports whether the equations of each wanted location leave no more room than its
// states seem to fill. Then no large equation is lacking, whatever the exponents are.
func (a *Analysis) Suffice(locations []bridge.Invariant) bool {
	return len(a.partial) == 0 && !slices.ContainsFunc(a.slack(), func(i int) bool {
		j := a.walker.best[i]
		return j == nil || a.walker.room(locations[a.cover.nodes[i].location].Equations, j) > j.dimension()
	})
}
