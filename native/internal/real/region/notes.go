package region

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

func (c closer) note(format, subject string) {
	if note := fmt.Sprintf(format, subject); !slices.Contains(c.notes, note) {
		c.notes = append(c.notes, note)
	}
}

func (c closer) format(f exact.Poly) string {
	return exact.Ring{Variables: c.variables, Parameters: c.parameters, Numbers: c.numbers}.Format(f)
}

func (c closer) describe(conditions []bridge.Condition) string {
	signs := map[bridge.Relation]string{bridge.Zero: "=", bridge.NonZero: "!=", bridge.Positive: ">", bridge.NonNegative: ">="}
	return strings.Join(mapped(conditions, func(condition bridge.Condition) string {
		return c.format(condition.Value) + " " + signs[condition.Relation] + " 0"
	}), " and ")
}

// numerator returns a polynomial in the parameters that vanishes where s does.
func (c closer) numerator(s exact.Scalar) exact.Scalar {
	num, _ := exact.Parts(s)
	return exact.FromParts(c.numbers, exact.Primitive(num), exact.Const(exact.Int(1)))
}

// assumeNonZero records that the closure leaves out what may lie where s is zero.
func (c closer) assumeNonZero(s exact.Scalar) {
	if s = c.numerator(s); s.HasParams() && !slices.ContainsFunc(c.assumptions, s.Equal) {
		c.assumptions = append(c.assumptions, s)
	}
}

// noteRoom records that a block may have solutions only for some values of its
// parameters. A block without variables says so itself.
func (c closer) noteRoom(block []bridge.Condition) {
	block = slices.DeleteFunc(slices.Clone(block), func(b bridge.Condition) bool { return b.Relation == bridge.NonZero })
	halfSpace := len(block) == 1 && block[0].Value.Degree() == 1
	if halfSpace || len(exact.Parameters(valuesOf(block)...)) == 0 || len(exact.Variables(valuesOf(block)...)) == 0 {
		return
	}
	for _, condition := range block {
		if condition.Relation == bridge.NonNegative {
			condition.Relation = bridge.Positive
		}
		if text := c.describe([]bridge.Condition{condition}); !slices.Contains(c.room, text) {
			c.room = append(c.room, text)
		}
	}
}

// excludeSpecialValues assumes away the values of the parameters at which the equations
// have solutions that are no limits of generic ones.
func (c closer) excludeSpecialValues(ctx context.Context, equations []exact.Poly) error {
	s := c.lift(asEquations(equations...))
	if len(s.parameters) == 0 {
		return nil
	}
	primes, err := ideal.Primes(ctx, s.size(), s.equations)
	if err != nil {
		return err
	}
	for _, prime := range primes {
		shadow, err := ideal.Eliminate(ctx, s.size(), prime, allBut(s.vars, -1))
		if err != nil {
			return err
		}
		if len(shadow) > 0 {
			c.assumeNonZero(exact.Lead(s.lower(shadow[0])).Coeff)
		}
	}
	return nil
}

// ignoreFixedParameters drops the conditions without variables that fix a parameter.
// Read generically they would be false, which is never what their author means.
func (c closer) ignoreFixedParameters(ctx context.Context, conditions []bridge.Condition) (kept []bridge.Condition, ignored bool, err error) {
	alone := slices.DeleteFunc(slices.Clone(conditions), func(b bridge.Condition) bool {
		s, constant := exact.Constant(b.Value)
		return !constant || !s.HasParams()
	})
	fixed, feasible, err := pin(ctx, alone)
	if !feasible {
		return conditions, false, err
	}
	equations, _ := separate(alone)
	fixed = append(fixed, equations...)
	for _, condition := range conditions {
		if !slices.ContainsFunc(fixed, condition.Value.Equal) {
			kept = append(kept, condition)
			continue
		}
		c.note("the initial condition %s = 0 has only parameters, which are generic, and is not used; give them values with --set",
			c.format(exact.Const(c.numerator(exact.Lead(condition.Value).Coeff))))
	}
	return kept, len(kept) < len(conditions), nil
}
