package ideal

import (
	"context"

	"github.com/zariski/zariski/internal/exact"
)

// OfPoints returns generators of the ideal of some distinct points, at least one: an
// equation for each variable, in it and those before it in a given order.
//
// The first is the product h of x - a over the values a of the first variable. Modulo h
// the ring is a product, one factor for each a, so the others interpolate the equations
// of the fibres. Their coefficients are far smaller than those of a grevlex basis.
func OfPoints(ctx context.Context, points [][]exact.Scalar, order []int) ([]exact.Poly, error) {
	if len(order) == 0 {
		return nil, nil
	}
	var fibres [][][]exact.Scalar
	v, numbers := order[0], map[string]int{}
	for _, point := range points {
		key := point[v].Key()
		if _, known := numbers[key]; !known {
			numbers[key], fibres = len(fibres), append(fibres, nil)
		}
		fibres[numbers[key]] = append(fibres[numbers[key]], point)
	}
	// This is Newton's interpolation, and the first equation vanishes at the values so far.
	equations := make([]exact.Poly, len(order))
	equations[0] = one
	for _, fibre := range fibres {
		wanted, err := OfPoints(ctx, fibre, order[1:])
		if err != nil {
			return nil, err
		}
		value := fibre[0][v]
		weight := exact.Scale(equations[0], exact.Lead(valueAt(equations[0], v, value)).Coeff.Inv())
		for i, f := range wanted {
			correction, err := exact.Product(ctx, weight, f.Sub(valueAt(equations[i+1], v, value)))
			if err != nil {
				return nil, err
			}
			equations[i+1] = equations[i+1].Add(correction)
		}
		equations[0] = equations[0].Mul(exact.Var(v).Sub(exact.Const(value)))
	}
	return equations, ctx.Err()
}

// valueAt gives one variable of f a value.
func valueAt(f exact.Poly, v int, value exact.Scalar) exact.Poly {
	var sum exact.Poly
	for _, part := range exact.Collect(f, v) {
		sum = sum.Add(exact.Scale(part.Coeff, value.Pow(part.Exponent)))
	}
	return sum
}
