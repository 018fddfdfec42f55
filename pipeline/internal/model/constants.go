package model

import (
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/enclose"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

// A constant is a term with no variable, such as ln(2) or sqrt(k), that a parameter stands for.
// It is not generic as parameters are, since ln(4) = 2*ln(2).
type constant struct {
	expr.Unknown
	parameter int
}

func (d *Doubts) isConstant(parameter int) bool {
	return slices.ContainsFunc(d.constants, func(c constant) bool { return c.parameter == parameter })
}

// enclosures bounds each parameter of a ring: the constants, and the others as free says.
func (d *Doubts) enclosures(ring bridge.Ring, free func(parameter int) enclose.Interval) []enclose.Interval {
	all := make([]enclose.Interval, len(ring.Parameters))
	for p := range all {
		all[p] = free(p)
	}
	for _, c := range d.constants { // each comes after those that it reads
		args := make([]enclose.Interval, len(c.Args))
		for i, arg := range c.Args {
			s, _ := exact.Constant(arg)
			args[i] = enclose.Scalar(s, all)
		}
		all[c.parameter] = enclose.Apply(c.Function, args)
	}
	return all
}

func unbounded(int) enclose.Interval { return enclose.Anything }

// CheckAssumptions takes polynomials in the parameters that were assumed not to be
// zero. It returns those that remain to be assumed once the constants have their
// values, and those that may then be zero whatever the other parameters are.
func (d *Doubts) CheckAssumptions(ring bridge.Ring, assumed []bridge.Polynomial) (open, doubtful []bridge.Polynomial) {
	if len(d.constants) == 0 {
		return assumed, nil
	}
	numbers := d.enclosures(ring, unbounded)
	var samples [][]enclose.Interval
	for _, scale := range []float64{1, 0.25, 7} {
		samples = append(samples, d.enclosures(ring, func(p int) enclose.Interval {
			_, spread := math.Modf(math.Sqrt(scale+float64(p)) * math.E)
			return enclose.Point(scale * (1 + spread))
		}))
	}
	for _, f := range assumed {
		s, _ := exact.Constant(f)
		nonZero := func(parameters []enclose.Interval) bool { return enclose.Scalar(s, parameters).NonZero() }
		switch {
		case nonZero(numbers):
		case !slices.ContainsFunc(exact.Parameters(f), d.isConstant) || slices.ContainsFunc(samples, nonZero):
			open = append(open, f)
		default:
			doubtful = append(doubtful, f)
		}
	}
	return open, doubtful
}

// warnOfConstants names those that the runs depend on. Others, like the π of cos(π/3), may have cancelled.
func (b *Builder) warnOfConstants() {
	if len(b.Doubts.constants) == 0 {
		return
	}
	var all []exact.Poly
	for conditions, updates := range dynamics(b.Automaton) {
		all = append(all, values(conditions, updates)...)
	}
	read := exact.Parameters(all...)
	for _, c := range b.Doubts.constants {
		if slices.Contains(read, c.parameter) {
			b.Warn("`%s` is read as the parameter %s, so equations that depend on its value are missing", c.Brief(), b.Automaton.Ring.Parameters[c.parameter])
		}
	}
}

// boundConstants adds what is known of the constants to the initial states, if there is an inequality to prove.
func (b *Builder) boundConstants() error {
	a := b.Automaton
	if !b.HasInequality() {
		return nil
	}
	var bounds []bridge.Condition
	numbers := b.Doubts.enclosures(a.Ring, unbounded)
	for _, c := range b.Doubts.constants {
		value, within := exact.Const(exact.Param(c.parameter)), numbers[c.parameter]
		if !within.Known() {
			bounds = append(bounds, c.Range(value)...)
			continue
		}
		bounds = append(bounds,
			bridge.Condition{Value: value.Sub(decimalBelow(within.Lo)), Relation: bridge.Positive},
			bridge.Condition{Value: value.Neg().Sub(decimalBelow(-within.Hi)), Relation: bridge.Positive})
	}
	for i := 0; i < len(a.Initial) && len(bounds) > 0; i++ {
		a.Initial[i].Conditions = slices.Concat(a.Initial[i].Conditions, b.Doubts.fact(bounds))
		if err := b.grow(b.file, len(bounds)); err != nil {
			return err
		}
	}
	return nil
}

// decimalBelow returns a number of about seven digits that is a little less than x.
func decimalBelow(x float64) exact.Poly {
	const places, smallest = 6, -12
	var unit exact.Scalar
	if power := int(max(smallest, math.Floor(math.Log10(math.Abs(x))))) - places; power < 0 {
		unit = exact.Int(10).Pow(-power).Inv()
	} else {
		unit = exact.Int(10).Pow(power)
	}
	units, _ := exact.FromRat(new(big.Rat).SetFloat64(x)).Div(unit).Rat()
	below := new(big.Int).Sub(units.Num(), big.NewInt(1))
	return exact.Const(exact.FromBig(below.Div(below, units.Denom())).Mul(unit))
}
