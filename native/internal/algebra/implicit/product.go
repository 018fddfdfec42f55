package implicit

// Equations in disjoint sets of variables cut out a product, whose degree is the
// product of its factors' and soon too large for a section. A factor that is
// irreducible over F_p and has a smooth point there stays irreducible over every
// extension, so a product of such factors is irreducible.

import (
	"context"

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
	// Vertices are the variables and then the equations.
	occurs := make(graph.Graph, r.Vars+len(equations))
	for i, f := range equations {
		present := make([]bool, r.Vars)
		for k, exponent := range f.Exps {
			if v := k % r.Vars; exponent > 0 && !present[v] {
				present[v] = true
				occurs[v], occurs[r.Vars+i] = append(occurs[v], r.Vars+i), append(occurs[r.Vars+i], v)
			}
		}
	}
	component, _ := occurs.Components()
	numbered := make([]block, len(occurs))
	for vertex, c := range component {
		if vertex < r.Vars {
			numbered[c].variables = append(numbered[c].variables, vertex)
		} else {
			numbered[c].ideal.Basis = append(numbered[c].ideal.Basis, equations[vertex-r.Vars])
		}
	}
	var blocks []block
	for _, b := range numbered {
		if len(b.ideal.Basis) > 0 {
			ring := modpoly.Ring{Field: r.Field, Vars: len(b.variables)}
			blocks = append(blocks, block{Ideal{ring, keepVariables(b.ideal.Basis, b.variables), TopDegree(b.ideal.Basis)}, b.variables})
		}
	}
	return blocks
}

// certifyProduct takes a point at which the Jacobian has the product's codimension as its rank.
func certifyProduct(ctx context.Context, c *cache.Cache, blocks []block, point []uint32, alternative int) (verdict, error) {
	for _, b := range blocks {
		r, part := b.ideal.Ring, entries(point, b.variables)
		dimension := r.Vars - jacobianRank(r, b.ideal.Basis, part, r.Vars)
		if outcome, err := certify(ctx, c, b.ideal, dimension, part, alternative); outcome != proved || err != nil {
			return outcome, err
		}
	}
	return proved, nil
}
