package solver

import (
	"context"

	"github.com/zariski/zariski/internal/exact"
)

func transpose(m exact.Matrix) exact.Matrix {
	transposed := make(exact.Matrix, len(m[0]))
	for _, row := range m {
		for j, entry := range row {
			transposed[j] = append(transposed[j], entry)
		}
	}
	return transposed
}

// evaluateAt puts a square matrix for variable 0 of f, by Horner's rule.
func evaluateAt(ctx context.Context, f exact.Poly, m exact.Matrix) (exact.Matrix, error) {
	value := make(exact.Matrix, len(m))
	for i := range value {
		value[i] = make([]exact.Scalar, len(m))
	}
	for e := f.Degree(); e >= 0 && ctx.Err() == nil; e-- {
		value = value.Mul(m)
		c := exact.Coefficient(f, exact.Power(0, e))
		for i := range value {
			value[i][i] = value[i][i].Add(c)
		}
	}
	return value, ctx.Err()
}

func isZero(m exact.Matrix) bool {
	for _, row := range m {
		for _, entry := range row {
			if !entry.IsZero() {
				return false
			}
		}
	}
	return true
}
