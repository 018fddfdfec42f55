package squares

import (
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/numeric"
	"github.com/zariski/zariski/native/internal/real/sdp"
)

// Solve looks, in floating point, for values that satisfy some identities, with the
// widest margin above a floor. The eigenvalues of the matrices have a given mean.
// The solution has a block for each sum, in order. Its free numbers are the
// unknowns that the identities share, and then the factors of what vanishes.
func Solve(t *formula.Table, identities []Identity, mean, floor float64) (sdp.Solution, bool) {
	p := sdp.Problem{Floor: floor, Free: make([][]sdp.Entry, len(identities[0].Linear))}
	for _, id := range identities {
		equations := map[exact.Monomial]int{}
		entries := func(f exact.Poly, sign float64) []sdp.Entry {
			t.Meter.Spend(30 * len(exact.Terms(f)))
			var list []sdp.Entry
			for _, term := range exact.Terms(f) {
				equation, found := equations[term.Monomial]
				if !found {
					equation, equations[term.Monomial] = len(p.Right), len(p.Right)
					p.Right = append(p.Right, 0)
				}
				list = append(list, sdp.Entry{Equation: equation, Value: sign * numeric.Float(term.Coeff)})
			}
			return list
		}
		for _, s := range id.Sums {
			block := sdp.Block{Size: len(s.Basis), Marginal: s.Marginal}
			s.eachProduct(t, func(i, j int, f exact.Poly) {
				for _, e := range entries(f, 1) {
					e.I, e.J = i, j
					if block.Entries = append(block.Entries, e); i != j {
						e.I, e.J = j, i
						block.Entries = append(block.Entries, e)
					}
				}
			})
			p.Blocks, p.Trace = append(p.Blocks, block), p.Trace+mean*float64(block.Size)
		}
		for k, f := range id.Linear {
			p.Free[k] = append(p.Free[k], entries(f, -1)...)
		}
		for _, f := range id.Vanishing {
			p.Free = append(p.Free, entries(f, 1))
		}
		for _, e := range entries(id.Constant, 1) {
			p.Right[e.Equation] = e.Value
		}
	}
	if slices.ContainsFunc(p.Right, func(right float64) bool { return right != 0 }) {
		// With a right side the scale is fixed, and the mean is only a limit.
		p.Blocks = append(p.Blocks, sdp.Block{Size: 1})
	}
	return sdp.Solve(t.Meter, p)
}

// eachProduct gives the polynomial that entry (i, j) of the matrix multiplies, for j up to i.
func (s Sum) eachProduct(t *formula.Table, visit func(i, j int, f exact.Poly)) {
	for i, a := range s.Basis {
		weighted := t.Mul(s.Weight, a)
		for j, b := range s.Basis[:i+1] {
			visit(i, j, t.Mul(weighted, b))
		}
	}
}

// negligible is the eigenvalue, beside a mean of one, below which a matrix is taken to be singular.
const negligible = 1e-5

// restrict returns a basis for the range of a nearly singular matrix. The
// solutions lie on a face of the cone then, and only on that face can they be rounded.
func restrict(basis []exact.Poly, g sdp.Matrix) []exact.Poly {
	var rows [][]float64
	var pivots []int
	rest := make([][]float64, g.Size)
	for i := range rest {
		rest[i] = slices.Clone(g.Row(i))
	}
	for len(rows) < g.Size {
		pivot := 0
		for i := range rest {
			if rest[i][i] > rest[pivot][pivot] {
				pivot = i
			}
		}
		if !(rest[pivot][pivot] > negligible) {
			break
		}
		row := slices.Clone(rest[pivot])
		for j := range row {
			row[j] /= rest[pivot][pivot]
		}
		for _, other := range slices.Concat(rest, rows) {
			subtractMultiple(other, row, other[pivot])
		}
		rows, pivots = append(rows, row), append(pivots, pivot)
	}
	smaller := make([]exact.Poly, len(rows))
	for i, row := range rows {
		tolerance := min(0.02, max(1e-4, 1e-3/math.Sqrt(g.Row(pivots[i])[pivots[i]])))
		for j, c := range row {
			smaller[i] = smaller[i].Add(exact.Scale(basis[j], numeric.Round(c, tolerance)))
		}
	}
	return smaller
}

func subtractMultiple(a, b []float64, c float64) {
	for i, x := range b {
		a[i] -= c * x
	}
}
