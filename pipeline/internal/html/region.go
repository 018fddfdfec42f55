package html

import (
	"math"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// An atom is a condition in floating point, at the parameters of the runs.
type atom struct {
	variables []int
	relation  bridge.Relation
	// share is the polynomial's value over the sum of the sizes of its terms, so it has the same sign.
	share func(point []float64) float64
}

// A region is where each of some clauses has an atom that holds.
type region [][]atom

// newAtom works with logarithms, since a power in the thousands is beyond the range of floating point.
func newAtom(e bridge.Equation, relation bridge.Relation, parameters []float64) atom {
	a := atom{relation: relation}
	bases := map[int]func(point, parameters []float64) float64{}
	for _, v := range exact.Variables(e.Value) {
		base := exact.Var(v)
		if e.Coordinates != nil {
			base = e.Coordinates[v]
		}
		bases[v], a.variables = bridge.FloatFunc(base), append(a.variables, exact.Variables(base)...)
	}
	slices.Sort(a.variables)
	a.variables = slices.Compact(a.variables)
	terms := slices.Collect(bridge.Terms(e.Value))
	coefficients := make([]logarithm, len(terms))
	for i, term := range terms {
		coefficients[i] = logarithmOf(term.Coefficient, parameters)
	}
	a.share = func(point []float64) float64 {
		products, largest := slices.Clone(coefficients), math.Inf(-1)
		for i, term := range terms {
			for _, power := range term.Powers {
				base := bases[power.Variable](point, parameters)
				products[i].size += float64(power.Exponent) * math.Log(math.Abs(base))
				products[i].negative = products[i].negative != (base < 0 && power.Exponent%2 == 1)
			}
			largest = max(largest, products[i].size)
		}
		if math.IsInf(largest, -1) {
			return 0
		}
		var sum, total float64
		for _, product := range products {
			size := math.Exp(product.size - largest)
			if total += size; product.negative {
				size = -size
			}
			sum += size
		}
		return sum / total
	}
	return a
}

type logarithm struct {
	size     float64
	negative bool
}

func logarithmOf(c exact.Scalar, parameters []float64) logarithm {
	if value, constant := exact.Float(c, 53); constant {
		exponent := value.MantExp(value)
		mantissa, _ := value.Float64()
		return logarithm{math.Log(math.Abs(mantissa)) + float64(exponent)*math.Ln2, mantissa < 0}
	}
	value := bridge.FloatFunc(exact.Const(c))(nil, parameters)
	return logarithm{math.Log(math.Abs(value)), value < 0}
}

func (a atom) within(variables []int) bool {
	return !slices.ContainsFunc(a.variables, func(v int) bool { return !slices.Contains(variables, v) })
}

// holds is for areas: an equation holds on none, and its negation on all.
func (a atom) holds(point []float64) bool {
	switch a.relation {
	case bridge.Zero:
		return false
	case bridge.NonZero:
		return true
	case bridge.Positive:
		return a.share(point) > 0
	}
	return a.share(point) >= 0
}

// on keeps the clauses that speak of some variables alone. What is left holds wherever
// the region casts a shadow on their plane, and perhaps in more places.
func (r region) on(variables []int) region {
	return slices.DeleteFunc(slices.Clone(r), func(clause []atom) bool {
		return slices.ContainsFunc(clause, func(a atom) bool { return !a.within(variables) })
	})
}

// split parts the equations, which are curves, from the clauses that bound an area.
func (r region) split() (curves []atom, area region) {
	for _, clause := range r {
		if len(clause) == 1 && clause[0].relation == bridge.Zero && len(clause[0].variables) > 0 {
			curves = append(curves, clause[0])
		} else if len(clause) != 1 || len(clause[0].variables) > 0 || clause[0].relation != bridge.Zero {
			area = append(area, clause)
		}
	}
	return curves, area
}

func (r region) contains(point []float64) bool {
	return !slices.ContainsFunc(r, func(clause []atom) bool {
		return !slices.ContainsFunc(clause, func(a atom) bool { return a.holds(point) })
	})
}
