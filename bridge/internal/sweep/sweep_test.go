package sweep

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/zariski/zariski/internal/exact"
)

func number(n int64) exact.Poly { return exact.Const(exact.Int(n)) }

// A sweep has as many dimensions as its variables less its relations, of which
// one is time. The rest is the rank of the eigenvalues.
func TestRankOfDiagonalMatrices(t *testing.T) {
	for _, c := range []struct {
		eigenvalues              []int64
		additive, multiplicative int
	}{
		{[]int64{4, 8}, 1, 1},
		{[]int64{2, -3}, 1, 2},
		{[]int64{6, 10, 15, 30}, 1, 3},
		{[]int64{-1}, 1, 0},
	} {
		var images []exact.Poly
		var factors []exact.Poly
		for i, eigenvalue := range c.eigenvalues {
			images = append(images, exact.Var(i).Mul(number(eigenvalue)))
			factors = append(factors, exact.Var(0).Sub(number(eigenvalue)))
		}
		for corner, kind := range []struct {
			parametrise func(context.Context, exact.Matrix, []exact.Poly) (Sweep, bool)
			rank        int
		}{
			{Flow, c.additive},
			{Powers, c.multiplicative},
		} {
			m, _ := Matrix(images, exact.Int(int64(corner)))
			s, ok := kind.parametrise(t.Context(), m, append(factors, exact.Var(0).Sub(number(int64(corner)))))
			if rank := s.Variables - len(images) - len(s.Relations) - 1; !ok || rank != kind.rank {
				t.Errorf("%v with corner %d: rank %d, want %d", c.eigenvalues, corner, rank, kind.rank)
			}
		}
	}
}

// In any basis, the parts of a matrix with a Jordan block and a rotation are as defined.
func TestSplit(t *testing.T) {
	x := exact.Var(0)
	factors := []exact.Poly{x.Sub(number(2)), x.Mul(x).Add(one)}
	block, _ := Matrix([]exact.Poly{exact.Var(1).Neg(), x, exact.Var(2).Mul(number(2)).Add(one)}, exact.Int(2))
	random := rand.New(rand.NewPCG(7, 8))
	for range 20 {
		basis := exact.Identity(len(block))
		for range 8 {
			basis[random.IntN(len(block))][random.IntN(len(block))] = exact.Int(1 + random.Int64N(3))
		}
		inverse, ok := basis.Inverse()
		if !ok {
			continue
		}
		parts, ok := split(t.Context(), basis.Mul(block).Mul(inverse), factors)
		if !ok || isZero(parts.nilpotent) || !isZero(parts.nilpotent.Mul(parts.nilpotent)) {
			t.Fatal("the nilpotent part is wrong")
		}
		rest := exact.Identity(len(block))
		for i, projector := range parts.projectors {
			if !isZero(evaluate(factors[i], parts.semisimple).Mul(projector)) {
				t.Fatalf("projector %d leaves its eigenspace", i)
			}
			rest = combine(rest, exact.Int(-1), projector)
		}
		if !isZero(rest) {
			t.Fatal("the projectors do not add up to the identity")
		}
	}
}
