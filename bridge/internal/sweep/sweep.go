// Package sweep parametrises the closure of a flow, or of the late powers of an
// affine map, so that an algebra system can find its orbits by elimination. It
// shares nothing with the native engine, and covers only spectra whose
// relations can be read off.
//
// Write the matrix as S + N, with S semisimple and N nilpotent. The closure of
// its flow is the product of the line e^(tN) and a torus, on which the
// eigenvalues of S satisfy just their linear relations over Q. A factor x - a of
// the characteristic polynomial contributes e^(at). A factor (x - a)^2 - d
// contributes e^(at)(c + s(S - a)), where (c, s) runs over the conic
// c^2 - d s^2 = 1. Square roots from different square classes are independent of
// each other and of the field, so each class has conics of its own.
package sweep

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A Sweep is a polynomial map of states that depends on auxiliary variables.
// These follow the state's variables and are bound by the relations.
type Sweep struct {
	// Coordinates are affine forms in which the map is simple, and Images their new values.
	Coordinates, Images []exact.Poly
	Relations           []exact.Poly
	// Variables counts those of the state and the auxiliary ones.
	Variables int
}

// Matrix returns the matrix of an affine map, acting on columns (x, 1), whose
// last diagonal entry is corner. It fails if the map is not affine.
func Matrix(images []exact.Poly, corner exact.Scalar) (exact.Matrix, bool) {
	n := len(images)
	m := make(exact.Matrix, n+1)
	for i := range m {
		m[i] = make([]exact.Scalar, n+1)
	}
	m[n][n] = corner
	for i, f := range images {
		if f.Degree() > 1 {
			return nil, false
		}
		for _, term := range exact.Terms(f) {
			column := n
			for v := range term.Monomial.All() {
				column = v
			}
			m[i][column] = term.Coeff
		}
	}
	return m, true
}

// Flow returns the closure of the flow of a, given the distinct monic
// irreducible factors of its characteristic polynomial, if it can.
func Flow(ctx context.Context, a exact.Matrix, factors []exact.Poly) (Sweep, bool) {
	if slices.ContainsFunc(factors, func(f exact.Poly) bool { return f.Degree() > 2 }) {
		return Sweep{}, false
	}
	centres := make([]exact.Scalar, len(factors))
	squares := make([]exact.Scalar, len(factors))
	for i, f := range factors {
		centres[i], squares[i] = completeSquare(f)
	}
	b := &builder{Sweep{Variables: len(a) - 1}}
	scales, ok := b.torus(additiveCoordinates(centres), len(factors))
	turns, turned := b.conics(squares)
	if !ok || !turned {
		return Sweep{}, false
	}
	parts, ok := split(ctx, a, factors)
	if !ok {
		return Sweep{}, false
	}

	t := b.fresh()
	drifted := series(parts.nilpotent, state(len(a)), func(k int) exact.Poly {
		return exact.Scale(t, exact.Frac(1, int64(k)))
	})
	images := make(vector, len(a))
	for i, projector := range parts.projectors {
		x := apply(projector, drifted)
		across := apply(parts.semisimple, x).plus(x.times(exact.Const(centres[i].Neg())))
		images = images.plus(x.times(turns[i].c).plus(across.times(turns[i].s)).times(scales[i]))
	}
	b.Coordinates, b.Images = parts.adapt(images)
	return b.Sweep, true
}

// Powers returns the closure of the high even powers of m, if all the factors of
// its characteristic polynomial are linear and rational. There the eigenvalues
// act by their absolute values, and the eigenvalue 0 has died out.
func Powers(ctx context.Context, m exact.Matrix, factors []exact.Poly) (Sweep, bool) {
	if slices.ContainsFunc(factors, func(f exact.Poly) bool { return f.Degree() > 1 }) {
		return Sweep{}, false
	}
	eigenvalues := make([]exact.Scalar, len(factors))
	for i, f := range factors {
		eigenvalues[i], _ = completeSquare(f)
	}
	coordinates, ok := multiplicativeCoordinates(eigenvalues)
	if !ok {
		return Sweep{}, false
	}
	b := &builder{Sweep{Variables: len(m) - 1}}
	scales, ok := b.torus(coordinates, len(factors))
	if !ok {
		return Sweep{}, false
	}
	parts, ok := split(ctx, m, factors)
	if !ok {
		return Sweep{}, false
	}

	t := b.fresh()
	images := make(vector, len(m))
	for i, eigenvalue := range eigenvalues {
		if eigenvalue.IsZero() {
			continue
		}
		// The binomial series of (1 + N/eigenvalue)^t.
		x := series(parts.nilpotent, apply(parts.projectors[i], state(len(m))), func(k int) exact.Poly {
			return exact.Scale(t.Sub(exact.Const(exact.Int(int64(k-1)))), eigenvalue.Mul(exact.Int(int64(k))).Inv())
		})
		images = images.plus(x.times(scales[i]))
	}
	b.Coordinates, b.Images = parts.adapt(images)
	return b.Sweep, true
}

// completeSquare writes a monic f as x - centre or as (x - centre)^2 - square.
func completeSquare(f exact.Poly) (centre, square exact.Scalar) {
	constant := exact.Coefficient(f, "")
	if f.Degree() == 1 {
		return constant.Neg(), exact.Scalar{}
	}
	centre = exact.Coefficient(f, exact.NewMonomial([]uint32{1})).Mul(exact.Frac(-1, 2))
	return centre, centre.Mul(centre).Sub(constant)
}
