package squares

import (
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/boxes"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/numeric"
	"github.com/zariski/zariski/native/internal/real/sdp"
)

const (
	// leastMargin is the least at which a solution is worth rounding.
	leastMargin = 1e-8
	// maxFaces bounds how often the bases are restricted.
	maxFaces = 4
)

// LeastDegree returns the lowest degree at which Refute can use all the atoms.
func LeastDegree(atoms []formula.Atom) int {
	degree := 2
	for _, a := range atoms {
		degree = max(degree, a.Poly.Degree()+a.Poly.Degree()%2)
	}
	return degree
}

// Refute tries to write zero, with terms up to an even degree, as a sum that is positive wherever some atoms hold.
func Refute(t *formula.Table, atoms []formula.Atom, degree int) bool {
	variables := formula.All(atoms).Variables()
	id := On(t, Fit(variables, boxes.Bounds(t, atoms, variables)).Atoms(t, atoms), variables, degree)
	for range maxFaces {
		solution, found := Solve(t, []Identity{id}, 1, -1e-6)
		if !found {
			return false
		}
		if solution.Margin > leastMargin {
			return round(t, id, solution).refutes(t)
		}
		shrunk := false
		for k, s := range id.Sums {
			id.Sums[k].Basis = restrict(s.Basis, solution.Blocks[k])
			shrunk = shrunk || len(id.Sums[k].Basis) < len(s.Basis)
		}
		if !shrunk || !slices.ContainsFunc(id.Sums, Sum.positive) {
			return false
		}
	}
	return false
}

// An unknown is a number in a certificate, with the polynomial that it multiplies.
type unknown struct {
	value *exact.Scalar
	times exact.Poly
}

// round makes a solution rational, and then corrects it so that the identity holds exactly.
func round(t *formula.Table, id Identity, solution sdp.Solution) certificate {
	grid := math.Exp2(math.Ceil(20 - math.Log2(solution.Margin)))
	rounded := func(x float64) exact.Scalar { return numeric.Round(math.Round(x*grid), 0).Div(numeric.Round(grid, 0)) }
	c := certificate{vanishing: id.Vanishing, factors: make([]exact.Scalar, len(id.Vanishing))}
	var unknowns []unknown
	for k, s := range id.Sums {
		var kept []int
		basis := s.Basis
		s.Basis = nil
		for i, b := range basis {
			if solution.Blocks[k].Row(i)[i] != 0 {
				kept, s.Basis = append(kept, i), append(s.Basis, b)
			}
		}
		gram := make([][]exact.Scalar, len(kept))
		s.eachProduct(t, func(i, j int, f exact.Poly) {
			if j == 0 {
				gram[i] = make([]exact.Scalar, i+1)
			}
			if gram[i][j] = rounded(solution.Blocks[k].Row(kept[i])[kept[j]]); i != j {
				f = f.Add(f)
			}
			unknowns = append(unknowns, unknown{&gram[i][j], f})
		})
		c.sums, c.grams = append(c.sums, s), append(c.grams, gram)
	}
	for i, f := range id.Vanishing {
		c.factors[i] = rounded(solution.Free[i])
		unknowns = append(unknowns, unknown{&c.factors[i], f})
	}
	// An unknown that multiplies one monomial can take up the error in that monomial. The other errors go first.
	absorbers := map[exact.Monomial]unknown{}
	for _, u := range unknowns {
		if terms := exact.Terms(u.times); len(terms) == 1 && absorbers[terms[0].Monomial].value == nil {
			absorbers[terms[0].Monomial] = u
		}
	}
	cancel(t, unknowns, c.total(t), func(m exact.Monomial) bool { return absorbers[m].value == nil })
	for _, term := range exact.Terms(c.total(t)) {
		if u, found := absorbers[term.Monomial]; found {
			*u.value = u.value.Sub(term.Coeff.Div(exact.Lead(u.times).Coeff))
		}
	}
	return c
}

// cancel changes the unknowns so that some monomials leave their total. Floating point picks the pivots.
func cancel(t *formula.Table, unknowns []unknown, total exact.Poly, chosen func(exact.Monomial) bool) {
	var monomials []exact.Monomial
	var rows [][]float64
	place := map[exact.Monomial]int{}
	unknowns = slices.DeleteFunc(slices.Clone(unknowns), func(u unknown) bool {
		return !slices.ContainsFunc(exact.Terms(u.times), func(term exact.Term) bool { return chosen(term.Monomial) })
	})
	for j, u := range unknowns {
		for _, term := range exact.Terms(u.times) {
			if !chosen(term.Monomial) {
				continue
			}
			if _, found := place[term.Monomial]; !found {
				place[term.Monomial] = len(rows)
				monomials, rows = append(monomials, term.Monomial), append(rows, make([]float64, len(unknowns)))
			}
			rows[place[term.Monomial]][j] = numeric.Float(term.Coeff)
		}
	}
	t.Meter.Spend(len(rows) * len(rows) * (len(unknowns)/10 + 10*len(rows)))
	var pivots []unknown
	for i, row := range rows {
		j := 0
		for k, c := range row {
			if math.Abs(c) > math.Abs(row[j]) {
				j = k
			}
		}
		if math.Abs(row[j]) > 1e-10 {
			for _, later := range rows[i+1:] {
				subtractMultiple(later, row, later[j]/row[j])
			}
			pivots = append(pivots, unknowns[j])
		}
	}
	system := make(exact.Matrix, len(monomials))
	for i, m := range monomials {
		for _, u := range pivots {
			system[i] = append(system[i], exact.Coefficient(u.times, m))
		}
		system[i] = append(system[i], exact.Coefficient(total, m))
	}
	reduced, columns := system.Echelon()
	for i, j := range columns {
		if j < len(pivots) {
			*pivots[j].value = pivots[j].value.Sub(reduced[i][len(pivots)])
		}
	}
}
