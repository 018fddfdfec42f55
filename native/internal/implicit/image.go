package implicit

import (
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/groebner"
	"github.com/zariski/zariski/native/internal/poly"
)

// Image returns the reduced basis of the ideal of a variety's image under a
// polynomial map, by eliminating the source from the map's graph.
func Image(ctx context.Context, r poly.Ring, ideal, images []poly.Poly) ([]poly.Poly, error) {
	both := poly.Ring{Field: r.Field, Vars: 2 * r.Vars, Eliminate: r.Vars}
	source, target := make([]int, r.Vars), make([]int, both.Vars)
	for v := range source {
		source[v], target[v], target[r.Vars+v] = v, -1, v
	}
	graph := renameAll(both, ideal, source)
	for v, image := range renameAll(both, images, source) {
		graph = append(graph, both.Sub(image, both.Var(r.Vars+v)))
	}
	basis, err := groebner.Basis(ctx, both, graph)
	basis = slices.DeleteFunc(basis, func(g poly.Poly) bool { return slices.Max(g.Exp(0)[:r.Vars]) > 0 })
	return renameAll(r, basis, target), err
}

func renameAll(r poly.Ring, fs []poly.Poly, to []int) []poly.Poly {
	renamed := make([]poly.Poly, len(fs))
	for i, f := range fs {
		renamed[i] = r.Rename(f, to)
	}
	return renamed
}
