package sampled

import (
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// An algebra is the truncated power series in t over a finite field. An element lists
// a block for each power of t. A block has the coordinates in the field's basis 1, z,
// z², ..., and then room for those of a product, so that one convolution multiplies.
type algebra struct {
	field modular.Field
	// modulus has the coefficients of z's minimal polynomial below the leading 1, or none for the prime field.
	modulus []uint32
}

func (a algebra) block() int { return max(1, 2*len(a.modulus)-1) }

// fold reduces each block of a convolution by the modulus.
func (a algebra) fold(x []uint32) {
	degree, block := len(a.modulus), a.block()
	for at := 0; block > 1 && at < len(x); at += block {
		for i := at + block - 1; i >= at+degree; i-- {
			a.field.AddMul(x[i-degree:i], a.modulus, a.field.Neg(x[i]))
			x[i] = 0
		}
	}
}

// multiply sets product, which is zero, to x times y.
func (a algebra) multiply(product, x, y []uint32) {
	if len(product) == 1 {
		product[0] = a.field.Mul(x[0], y[0])
		return
	}
	for i, c := range x {
		if c != 0 {
			a.field.AddMul(product[i:], y[:len(product)-i], c)
		}
	}
	a.fold(product)
}

// A jet is a state whose variables are power series: the beginning of a curve that
// lies in the closure of the reachable states. A jet of order 1 is a point.
type jet struct {
	algebra
	order  int
	values [][]uint32
}

// width is the number of residues in a value.
func (j jet) width() int { return j.order * j.block() }

// constant returns a value in the prime field.
func (j jet) constant(c uint32) []uint32 {
	value := make([]uint32, j.width())
	value[0] = c
	return value
}

// truncated returns a copy with at most some order, whose list of values may be changed.
func (j jet) truncated(order int) jet {
	short := jet{j.algebra, min(j.order, order), make([][]uint32, len(j.values))}
	for v, value := range j.values {
		short.values[v] = value[:short.width()]
	}
	return short
}
