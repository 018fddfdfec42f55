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
	graph := both.RenameAll(ideal, source)
	for v, image := range both.RenameAll(images, source) {
		graph = append(graph, both.Sub(image, both.Var(r.Vars+v)))
	}
	basis, err := groebner.Basis(ctx, both, graph)
	basis = slices.DeleteFunc(basis, func(g modpoly.Poly) bool { return slices.Max(g.Exp(0)[:r.Vars]) > 0 })
	return r.RenameAll(basis, target), err
}

// restore puts functions for the variables of some equations, and joins those of an affine hull.
func restore(ctx context.Context, r modpoly.Ring, hull, equations, functions []modpoly.Poly) (Ideal, error) {
	equations, err := r.SubstituteAll(ctx, equations, functions)
	if err == nil {
		equations, err = groebner.Basis(ctx, r, slices.Concat(hull, equations))
	}
	return Ideal{Ring: r, Basis: equations, Degree: Whole}, err
}

// Affordable reports whether putting images for their variables leaves polynomials small enough to hold.
func Affordable(fs, images []modpoly.Poly) bool {
	const maxTerms = 1 << 21
	vars, independent, degrees := 0, 0, make([]int, len(images))
	for v, image := range images {
		if degrees[v] = max(0, image.Degree()); !image.IsZero() {
			vars, independent = len(image.Exp(0)), independent+degrees[v]
		}
	}
	for _, f := range fs {
		for k := range f.Len() {
			terms, degree := 1.0, 0
			for v, e := range f.Exp(k) {
				terms, degree = terms*MonomialsUpTo(int(e), images[v].Len()-1), degree+int(e)*degrees[v]
			}
			if min(terms, MonomialsUpTo(degree, min(vars, independent))) > maxTerms {
				return false
			}
		}
	}
	return true
}

// MonomialsUpTo counts the monomials of at most a degree.
func MonomialsUpTo(degree, vars int) float64 {
	count := 1.0
	for i := 1; i <= min(degree, vars); i++ {
		count *= float64(max(degree, vars)+i) / float64(i)
	}
	return count
}
