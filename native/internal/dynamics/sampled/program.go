package sampled

import (
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/dynamics/circuit"
)

// A formula is some polynomials, on a circuit.
type formula struct {
	*circuit.Circuit
	outputs []output
}

// An output is a polynomial, with the gate of each term, and the variable that it is for.
type output struct {
	variable int
	value    exact.Poly
	gates    []int
}

func newFormula() *formula { return &formula{Circuit: circuit.New()} }

func (c *formula) add(variable int, value exact.Poly) {
	o := output{variable: variable, value: value}
	for _, term := range exact.Terms(value) {
		o.gates = append(o.gates, c.Gate(term.Monomial))
	}
	c.outputs = append(c.outputs, o)
}

// terms counts those of all outputs.
func (c *formula) terms() int {
	count := 0
	for _, o := range c.outputs {
		count += len(o.gates)
	}
	return count
}

// A program is a formula with the residue of each coefficient.
type program struct {
	*formula
	weights [][]uint32
}

// at specialises the formula, or fails with [lift.ErrUnlucky].
func (c *formula) at(point lift.Point) (program, error) {
	p := program{c, make([][]uint32, len(c.outputs))}
	for i, o := range c.outputs {
		p.weights[i] = make([]uint32, len(o.gates))
		for k, term := range exact.Terms(o.value) {
			var lucky bool
			if p.weights[i][k], lucky = point.Scalar(term.Coeff); !lucky {
				return p, lift.ErrUnlucky
			}
		}
	}
	return p, nil
}

// monomials returns a row with the value of each gate.
func (c *formula) monomials(at jet) modlinalg.Matrix {
	values := modlinalg.New(len(c.Gates), at.width())
	values.Data[0] = 1
	for i, g := range c.Gates[1:] {
		if !g.Product() {
			copy(values.Row(i+1), at.values[g.Variable])
		} else {
			at.multiply(values.Row(i+1), values.Row(g.Left), values.Row(g.Right))
		}
	}
	return values
}

// evaluate returns a row with the value of each output.
func (p program) evaluate(at jet) modlinalg.Matrix {
	monomials, values := p.monomials(at), modlinalg.New(len(p.outputs), at.width())
	for i, o := range p.outputs {
		for k, g := range o.gates {
			at.field.AddMul(values.Row(i), monomials.Row(g), p.weights[i][k])
		}
	}
	return values
}

// integrate follows the flow whose derivatives are the outputs, for a random multiple
// of t, while the inputs are random series. The outputs' variables and the inputs must have gates.
//
// The solution is a series in the time s, with coefficients in the algebra of the
// start, and each of those follows from the ones before it.
func (p program) integrate(from jet, inputs []int, order int, random *rand.Rand) jet {
	from = from.truncated(order)
	f, block := from.field, from.block()
	// Each gate has a row for each residue of a value and a column for each power of s, also in reverse.
	series, reversed := make([]modlinalg.Matrix, len(p.Gates)), make([]modlinalg.Matrix, len(p.Gates))
	for i, g := range p.Gates {
		series[i], reversed[i] = modlinalg.New(from.width(), order), modlinalg.New(from.width(), order)
		if g.Variable >= 0 && !slices.Contains(inputs, g.Variable) {
			for j, c := range from.values[g.Variable] {
				series[i].Set(j, 0, c)
			}
		}
	}
	series[0].Data[0] = 1
	moving := make([]modlinalg.Matrix, len(from.values))
	for _, o := range p.outputs {
		moving[o.variable] = series[p.Variable(o.variable)]
	}
	for _, v := range inputs {
		moving[v] = series[p.Variable(v)]
		for k := range order {
			moving[v].Data[k] = f.Random(random)
		}
	}
	column := make([]uint32, from.width())
	for k := range order - 1 {
		column = column[:min(from.order, order-k-1)*block]
		for i, g := range p.Gates {
			if g.Product() {
				convolve(from.algebra, column, series[g.Left], reversed[g.Right], k)
				for j, c := range column {
					series[i].Set(j, k, c)
				}
			}
			for j := range column {
				reversed[i].Set(j, order-1-k, series[i].At(j, k))
			}
		}
		inverse := f.Inv(uint32(k + 1))
		for i, o := range p.outputs {
			for j := range column {
				var sum uint32
				for t, g := range o.gates {
					sum = f.Add(sum, f.Mul(p.weights[i][t], series[g].At(j, k)))
				}
				moving[o.variable].Set(j, k+1, f.Mul(sum, inverse))
			}
		}
	}
	return collapse(from, moving, order, f.Random(random))
}

// convolve sets column to the coefficient of s^k in the product of two series, of which the second is reversed.
func convolve(a algebra, column []uint32, x, y modlinalg.Matrix, k int) {
	for j := range column {
		var sum uint32
		for i := range j + 1 {
			sum = a.field.Add(sum, a.field.Dot(x.Row(i)[:k+1], y.Row(j - i)[y.Cols-1-k:]))
		}
		column[j] = sum
	}
	a.fold(column)
}

// collapse puts speed times t for s in the series of the variables that move.
func collapse(from jet, moving []modlinalg.Matrix, order int, speed uint32) jet {
	f, to := from.field, jet{from.algebra, order, make([][]uint32, len(from.values))}
	for v, series := range moving {
		value := make([]uint32, to.width())
		if to.values[v] = value; series.Rows == 0 {
			copy(value, from.values[v])
			continue
		}
		for k, power := 0, uint32(1); k < order; k, power = k+1, f.Mul(power, speed) {
			for j, at := 0, k*from.block(); j < series.Rows && at+j < len(value); j++ {
				value[at+j] = f.Add(value[at+j], f.Mul(power, series.At(j, k)))
			}
		}
	}
	return to
}
