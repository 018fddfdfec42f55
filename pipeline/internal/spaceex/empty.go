package spaceex

import (
	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

// plainlyEmpty looks for the contradictions that initial sets have in practice:
// once the equalities are solved, a false comparison of numbers, or bounds on one
// variable that cross. The engine finds the others.
func (r *reader) plainlyEmpty(conditions []bridge.Condition) (bool, error) {
	solved, _, err := r.Solve(r.file, conditions, func(int) int { return 1 })
	if err != nil {
		return false, err
	}
	if conditions, err = r.substituted(conditions, solved); err != nil {
		return false, err
	}
	conditions, possible := expr.Simplify(conditions)
	return !possible || boundsCross(conditions), nil
}

// A bound says that ±x > value, or ±x >= value.
type bound struct {
	value  exact.Scalar
	strict bool
}

type side struct {
	variable exact.Monomial
	sign     int
}

func boundsCross(conditions []bridge.Condition) bool {
	tightest := map[side]bound{}
	for _, c := range conditions {
		at, b, ok := asBound(c)
		if !ok {
			continue
		}
		if opposite, ok := tightest[side{at.variable, -at.sign}]; ok {
			if gap, _ := exact.Sign(b.value.Add(opposite.value)); gap > 0 || gap == 0 && (b.strict || opposite.strict) {
				return true
			}
		}
		old, ok := tightest[at]
		if gain, _ := exact.Sign(b.value.Sub(old.value)); !ok || gain > 0 || gain == 0 && b.strict {
			tightest[at] = b
		}
	}
	return false
}

func asBound(c bridge.Condition) (side, bound, bool) {
	if c.Relation < bridge.Positive || c.Value.Degree() != 1 || len(exact.Variables(c.Value)) != 1 || exact.HasParams(c.Value) {
		return side{}, bound{}, false
	}
	lead := exact.Lead(c.Value)
	sign, _ := exact.Sign(lead.Coeff)
	value := exact.Coefficient(c.Value, "").Div(lead.Coeff).Mul(exact.Int(int64(-sign)))
	return side{lead.Monomial, sign}, bound{value, c.Relation == bridge.Positive}, true
}
