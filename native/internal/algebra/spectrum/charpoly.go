package spectrum

import (
	"context"
	"math"
	"math/big"
	"runtime"
	"slices"

	"github.com/sourcegraph/conc/iter"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// parallelSize is the least size of a matrix whose primes are worth sharing out.
const parallelSize = 32

// CharPoly returns the primitive integer multiple of the characteristic
// polynomial of a square matrix, from the constant upwards.
//
// It finds det(x*D - D*m), where D clears each row's denominators. Hadamard's
// inequality on the unit circle bounds the coefficients of that.
func CharPoly(ctx context.Context, m [][]*big.Rat) ([]*big.Int, error) {
	n := len(m)
	rows, denominators := make([][]*big.Int, n), make([]*big.Int, n)
	bits := 2.0
	for i, row := range m {
		rows[i], denominators[i] = intpoly.ClearDenominators(row)
		length := lattice.Dot(rows[i], rows[i])
		bits += log2(length.Add(length.Add(length.Sqrt(length), denominators[i]), big.NewInt(1)))
	}
	var fields []modular.Field
	for field := range modular.Primes() {
		if !slices.ContainsFunc(denominators, func(d *big.Int) bool { return field.FromBig(d) == 0 }) {
			fields = append(fields, field)
			bits -= math.Log2(float64(field.P))
		}
		if bits < 0 || ctx.Err() != nil {
			break
		}
	}
	workers := iter.Mapper[modular.Field, []uint32]{MaxGoroutines: min(1+n/parallelSize, runtime.GOMAXPROCS(0))}
	images := workers.Map(fields, func(field *modular.Field) []uint32 {
		if ctx.Err() != nil {
			return nil
		}
		return scaledCharPoly(*field, rows, denominators)
	})
	var coefficients modular.Remainders
	for i := 0; i < len(fields) && ctx.Err() == nil; i++ {
		coefficients.Add(fields[i], images[i])
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return intpoly.Primitive(coefficients.Integers()), nil
}

func scaledCharPoly(field modular.Field, rows [][]*big.Int, denominators []*big.Int) []uint32 {
	a, lead := modlinalg.New(len(rows), len(rows)), uint32(1)
	for i, row := range rows {
		for j, x := range row {
			a.Set(i, j, field.FromBig(x))
		}
		d := field.FromBig(denominators[i])
		field.Scale(a.Row(i), field.Inv(d))
		lead = field.Mul(lead, d)
	}
	f := modlinalg.CharPoly(field, a)
	field.Scale(f, lead)
	return f
}
