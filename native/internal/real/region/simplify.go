package region

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// simplify solves the affine equations, those that inequalities and sums of
// squares imply included, and returns the other conditions in the variables left.
func (c closer) simplify(ctx context.Context, conditions []bridge.Condition) (solved echelon, rest []bridge.Condition, feasible bool, err error) {
	solved = echelon{}
	for {
		if conditions, feasible, err = c.eliminate(ctx, solved, conditions); !feasible {
			return nil, nil, false, err
		}
		pinned, feasible, err := pin(ctx, conditions)
		if !feasible {
			return nil, nil, false, err
		}
		for _, condition := range conditions {
			pinned = append(pinned, pinSquares(condition)...)
		}
		fresh, err := unknownEquations(ctx, pinned, conditions)
		if len(fresh) == 0 {
			return solved, conditions, err == nil, err
		}
		conditions = append(conditions, asEquations(fresh...)...)
	}
}

// unknownEquations returns the candidates that do not plainly follow from the equations among the conditions.
func unknownEquations(ctx context.Context, candidates []exact.Poly, conditions []bridge.Condition) ([]exact.Poly, error) {
	equations, _ := separate(conditions)
	var fresh []exact.Poly
	for _, f := range candidates {
		remainder, err := exact.Reduce(ctx, f, equations)
		if err != nil {
			return nil, err
		}
		if !remainder.IsZero() && !slices.ContainsFunc(equations, f.Equal) {
			fresh = append(fresh, f)
		}
	}
	return fresh, nil
}

// eliminate moves affine equations into solved until none is left. It divides by
// a parameter only when nothing else can be done, so as to assume little.
func (c closer) eliminate(ctx context.Context, solved echelon, conditions []bridge.Condition) ([]bridge.Condition, bool, error) {
	for {
		before, divisible := len(solved), -1
		var rest []bridge.Condition
		for _, condition := range conditions {
			f, err := solved.substitute(ctx, condition.Value)
			if err != nil {
				return nil, false, err
			}
			s, constant := exact.Constant(f)
			equation := condition.Relation == bridge.Zero
			plain := slices.IndexFunc(exact.Terms(f), func(t exact.Term) bool { return t.Monomial != "" && !t.Coeff.HasParams() })
			switch {
			case constant && !s.HasParams():
				if !Holds(condition.Relation, signOf(s)) {
					return nil, false, nil
				}
			case constant && equation:
				c.assumeNonZero(s)
				return nil, false, nil
			case equation && f.Degree() == 1 && plain >= 0:
				solved.solveFor(f, exact.Terms(f)[plain])
			default:
				if equation && f.Degree() == 1 && divisible < 0 {
					divisible = len(rest)
				}
				rest = append(rest, bridge.Condition{Value: f, Relation: condition.Relation})
			}
		}
		if len(solved) == before {
			if divisible < 0 {
				return rest, true, nil
			}
			c.assumeNonZero(exact.Lead(rest[divisible].Value).Coeff)
			solved.add(rest[divisible].Value)
		}
		conditions = rest
	}
}

// substitute replaces the solved variables in any polynomial.
func (e echelon) substitute(ctx context.Context, f exact.Poly) (exact.Poly, error) {
	if f.Degree() <= 1 {
		return e.reduce(f), ctx.Err()
	}
	variables := exact.Variables(f)
	images := make([]exact.Poly, slices.Max(variables)+1)
	for _, v := range variables {
		images[v] = e.reduce(exact.Var(v))
	}
	return exact.Substitute(ctx, f, images)
}
