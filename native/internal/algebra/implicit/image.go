package implicit

import (
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// Image returns the reduced basis of the ideal of a variety's image under a
// polynomial map, by eliminating the source from the map's graph.
func Image(ctx context.Context, r modpoly.Ring, ideal, images []modpoly.Poly) ([]modpoly.Poly, error) {
	both := modpoly.Ring{Field: r.Field, Vars: 2 * r.Vars, Eliminate: r.Vars}
	source, target := make([]int, r.Vars), make([]int, both.Vars)
	for v := range source {
		source[v], target[v], target[r.Vars+v] = v, -1, v
	}
	graph := renameAll(both, ideal, source)
	for v, image := range renameAll(both, images, source) {
		graph = append(graph, both.Sub(image, both.Var(r.Vars+v)))
	}
	basis, err := groebner.Basis(ctx, both, graph)
	basis = slices.DeleteFunc(basis, func(g modpoly.Poly) bool { return slices.Max(g.Exp(0)[:r.Vars]) > 0 })
	return renameAll(r, basis, target), err
}

func renameAll(r modpoly.Ring, fs []modpoly.Poly, to []int) []modpoly.Poly {
	renamed := make([]modpoly.Poly, len(fs))
	for i, f := range fs {
		renamed[i] = r.Rename(f, to)
	}
	return renamed
}
