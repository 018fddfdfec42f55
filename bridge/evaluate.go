package bridge

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// Evaluate returns the exact value of f. Parameters beyond those given stay symbolic.
// It is an error if a variable has no value, or if a denominator is zero.
func Evaluate(ctx context.Context, f Polynomial, variables, parameters []Scalar) (Scalar, error) {
	if used := exact.Variables(f); len(used) > 0 && used[len(used)-1] >= len(variables) {
		return Scalar{}, fmt.Errorf("variable %d has no value among the %d given", used[len(used)-1], len(variables))
	}
	terms := slices.Clone(exact.Terms(f))
	for i, term := range terms {
		var defined bool
		if terms[i].Coeff, defined = exact.SubstituteParams(term.Coeff, parameters); !defined {
			return Scalar{}, fmt.Errorf("the denominator of %v is zero at the parameters %v", term.Coeff, parameters)
		}
	}
	images := make([]Polynomial, len(variables))
	for v, value := range variables {
		images[v] = exact.Const(value)
	}
	constant, err := exact.Substitute(ctx, exact.FromTerms(terms), images)
	value, _ := exact.Constant(constant)
	return value, err
}

// Evaluate is [Evaluate] for the polynomial that vanishes. It expands nothing.
func (e Equation) Evaluate(ctx context.Context, variables, parameters []Scalar) (_ Scalar, err error) {
	if e.Coordinates == nil {
		return Evaluate(ctx, e.Value, variables, parameters)
	}
	coordinates := make([]Scalar, len(e.Coordinates))
	for i, coordinate := range e.Coordinates {
		if coordinates[i], err = Evaluate(ctx, coordinate, variables, parameters); err != nil {
			return Scalar{}, err
		}
	}
	return Evaluate(ctx, e.Value, coordinates, parameters)
}

// FloatFunc returns a function that evaluates f in floating point, quickly enough for a
// simulation. Its result is NaN if a variable or a parameter that occurs has no value.
func FloatFunc(f Polynomial) func(variables, parameters []float64) float64 {
	terms := slices.Collect(Terms(f))
	coefficients := make([]func(parameters []float64) float64, len(terms))
	for i, term := range terms {
		coefficients[i] = floatCoefficient(term.Coefficient)
	}
	return func(variables, parameters []float64) (sum float64) {
		for i, term := range terms {
			product := coefficients[i](parameters)
			for _, power := range term.Powers {
				if power.Variable >= len(variables) {
					return math.NaN()
				}
				product *= math.Pow(variables[power.Variable], float64(power.Exponent))
			}
			sum += product
		}
		return sum
	}
}

func floatCoefficient(s Scalar) func(parameters []float64) float64 {
	if rounded, constant := exact.Float(s, 53); constant {
		value, _ := rounded.Float64()
		return func([]float64) float64 { return value }
	}
	// The parts are polynomials in symbols: the algebraic numbers, and then the parameters.
	numbers, tower := make([]float64, exact.MaxNumbers), exact.TowerOf(exact.Const(s))
	for j := range tower.Len() {
		numbers[j] = floatCoefficient(tower.Number(j))(nil)
	}
	num, den := exact.Parts(s)
	above, below := FloatFunc(num), FloatFunc(den)
	return func(parameters []float64) float64 {
		symbols := slices.Concat(numbers, parameters)
		return above(symbols, nil) / below(symbols, nil)
	}
}

// FloatFunc is [FloatFunc] for the polynomial that vanishes. It expands nothing.
func (e Equation) FloatFunc() func(variables, parameters []float64) float64 {
	value := FloatFunc(e.Value)
	if e.Coordinates == nil {
		return value
	}
	coordinates := make([]func(variables, parameters []float64) float64, len(e.Coordinates))
	for i, coordinate := range e.Coordinates {
		coordinates[i] = FloatFunc(coordinate)
	}
	return func(variables, parameters []float64) float64 {
		values := make([]float64, len(coordinates))
		for i, coordinate := range coordinates {
			values[i] = coordinate(variables, parameters)
		}
		return value(values, parameters)
	}
}
