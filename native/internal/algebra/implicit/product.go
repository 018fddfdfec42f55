package implicit

// Equations in disjoint sets of variables cut out a product, whose degree is the
// product of its factors' and soon too large for a section. A factor that is
// irreducible over F_p and has a smooth point there stays irreducible over every
// extension, so a product of such factors is irreducible.

import (
	"context"

	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/graph"
)

// A block is some equations, in the variables that no others share.
type block struct {
	ideal     Ideal
	variables []int
}

func independentBlocks(r modpoly.Ring, equations []modpoly.Poly) []block {
	supports := make([][]int, len(equations))
	for i, f := range equations {
		supports[i] = modideal.Variables(r, f)
	}
	var blocks []block
	for _, class := range graph.Classes(len(equations), func(i int) []int { return supports[i] }) {
		var basis []modpoly.Poly
		for _, i := range class {
			basis = append(basis, equations[i])
		}
		variables := modideal.Variables(r, basis...)
		ring := modpoly.Ring{Field: r.Field, Vars: len(variables)}
		blocks = append(blocks, block{Ideal{ring, keepVariables(basis, variables), TopDegree(basis)}, variables})
	}
	return blocks
}

// certifyProduct takes a point at which the Jacobian has the product's codimension as its rank.
func certifyProduct(ctx context.Context, c *cache.Cache, blocks []block, point []uint32) (bool, error) {
	for _, b := range blocks {
		r, part := b.ideal.Ring, entries(point, b.variables)
		dimension := r.Vars - len(transversal(r, b.ideal.Basis, part, r.Vars))
		if prime, err := certify(ctx, c, b.ideal, dimension, part); !prime || err != nil {
			return false, err
		}
	}
	return true, nil
}
