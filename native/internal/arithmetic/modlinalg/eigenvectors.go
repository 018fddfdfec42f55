package modlinalg

import (
	"context"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// LeftEigenvectors returns a basis of the rows that some power of a minus the
// eigenvalue annihilates. Those of a lower power come first.
func LeftEigenvectors(ctx context.Context, f modular.Field, a Matrix, eigenvalue uint32) ([][]uint32, error) {
	shifted := a.Transpose()
	for i := range shifted.Rows {
		shifted.Set(i, i, f.Sub(shifted.At(i, i), eigenvalue))
	}
	var rows [][]uint32
	span := NewSpan(f, shifted.Cols)
	for power := shifted; ; power = Mul(f, power, shifted) {
		kernel, err := Kernel(ctx, f, power.Clone())
		if err != nil || kernel.Rows == len(rows) {
			return rows, err
		}
		for i := range kernel.Rows {
			if span.Add(kernel.Row(i)) {
				rows = append(rows, kernel.Row(i))
			}
		}
	}
}
