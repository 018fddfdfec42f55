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

// withValues fixes the parameters at arbitrary values; an entry with none there becomes 0.
func withValues(m exact.Matrix, params int) exact.Matrix {
	values := make([]exact.Scalar, params)
	for i := range values {
		values[i] = exact.Int(int64(101 + 12*i*i))
	}
	fixed := make(exact.Matrix, len(m))
	for i, row := range m {
		fixed[i] = make([]exact.Scalar, len(row))
		for j, entry := range row {
			if value, defined := exact.SubstituteParams(entry, values); defined {
				fixed[i][j] = value
			}
		}
	}
	return fixed
}
