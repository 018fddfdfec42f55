package modlinalg

import "github.com/zariski/zariski/native/internal/arithmetic/modular"

// CharPoly returns det(x - a) for a square matrix, lowest degree first.
//
// It follows v, av, a²v, ... until a vector depends on those before it. Their
// span is invariant, and the dependency is the characteristic polynomial of a on
// it. The same is then done in the quotient by that span, from a new unit
// vector, and the polynomials are multiplied. Nothing is random, and the cost is
// cubic for every matrix.
func CharPoly(f modular.Field, a Matrix) []uint32 {
	k := krylov{field: f, a: a, isPivot: make([]bool, a.Rows)}
	product := []uint32{1}
	for j := range a.Rows {
		if !k.isPivot[j] {
			factor := k.extend(j)
			next := make([]uint32, len(product)+len(factor)-1)
			for d, c := range factor {
				f.AddMul(next[d:], product, c)
			}
			product = next
		}
	}
	return product
}

// A krylov is an echelon basis of a subspace that a maps into itself.
type krylov struct {
	field   modular.Field
	a       Matrix
	rows    [][]uint32
	pivots  []int
	isPivot []bool
}

// extend adds the orbit of unit vector j, and returns that vector's minimal
// polynomial modulo the subspace as it was.
func (k *krylov) extend(j int) []uint32 {
	f, known := k.field, len(k.rows)
	v, g := make([]uint32, k.a.Rows), []uint32{1} // v is g(a) times the unit vector
	v[j] = 1
	var polynomials [][]uint32 // the g of each new row
	for {
		for i, pivot := range k.pivots {
			c := f.Neg(v[pivot])
			f.AddMul(v[pivot:], k.rows[i][pivot:], c)
			if i >= known {
				f.AddMul(g, polynomials[i-known], c)
			}
		}
		pivot := leadingColumn(v)
		if pivot < 0 {
			f.Scale(g, f.Inv(g[len(g)-1]))
			return g
		}
		inverse := f.Inv(v[pivot])
		f.Scale(v, inverse)
		f.Scale(g, inverse)
		k.rows, k.pivots, k.isPivot[pivot] = append(k.rows, v), append(k.pivots, pivot), true
		polynomials = append(polynomials, g)
		v, g = Apply(f, k.a, v), append([]uint32{0}, g...)
	}
}
