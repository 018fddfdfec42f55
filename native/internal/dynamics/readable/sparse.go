package readable

// The quantities that are conserved, and constant on a variety, are a vector space. A
// law that a reader knows, such as the energy, is a member with few terms. Such members
// turn up among the rows of its echelon forms, under random orders of the monomials.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// randomOrders is how many echelon forms are looked at.
const randomOrders = 48

// shortSupports suggests the monomials, by position, of short laws that are independent
// modulo the generators of lower degree. The last monomial has the laws' degree.
func shortSupports(ctx context.Context, domain lift.Domain, generators []exact.Poly, monomials []exact.Monomial, changes []exact.Poly) ([][]int, error) {
	point := somePoint(ctx, domain)
	s := sieve{point: point, monomials: monomials}
	lower, all := s.multiples(generators)
	constraints, err := modlinalg.Kernel(ctx, point.Field, s.matrix(all))
	if err != nil {
		return nil, err
	}
	rows := s.conservation(changes)
	for i := range constraints.Rows {
		rows = append(rows, constraints.Row(i))
	}
	laws, err := modlinalg.Kernel(ctx, point.Field, s.matrix(rows))
	if err != nil || laws.Rows == 0 {
		return nil, err
	}
	return sparseBasis(ctx, point.Field, laws, lower)
}

// A sieve writes polynomials as vectors mod p. A coefficient that has no residue counts as
// zero, which can only spoil a suggestion.
type sieve struct {
	point     lift.Point
	monomials []exact.Monomial
}

func (s sieve) matrix(rows [][]uint32) modlinalg.Matrix {
	return modlinalg.Matrix{Rows: len(rows), Cols: len(s.monomials), Data: slices.Concat(rows...)}
}

// multiples returns those of the generators, without their constant terms: first the
// span of the ones from generators of lower degree, and then all.
func (s sieve) multiples(generators []exact.Poly) (lower *modlinalg.Span, all [][]uint32) {
	degree := s.monomials[len(s.monomials)-1].Degree()
	lower = modlinalg.NewSpan(s.point.Field, len(s.monomials))
	for _, g := range generators {
		for _, m := range append([]exact.Monomial{""}, s.monomials...) {
			if m.Degree()+g.Degree() > degree {
				break
			}
			row := make([]uint32, len(s.monomials))
			for _, term := range exact.Terms(g.Mul(system.Monomial(m))) {
				if term.Monomial != "" {
					row[slices.Index(s.monomials, term.Monomial)], _ = s.point.Scalar(term.Coeff)
				}
			}
			if all = append(all, row); g.Degree() < degree {
				lower.Add(row)
			}
		}
	}
	return lower, all
}

// conservation returns rows that annihilate just the combinations that do not change.
func (s sieve) conservation(changes []exact.Poly) [][]uint32 {
	var rows [][]uint32
	positions := map[exact.Monomial]int{}
	for i, change := range changes {
		for _, term := range exact.Terms(change) {
			if _, known := positions[term.Monomial]; !known {
				positions[term.Monomial], rows = len(rows), append(rows, make([]uint32, len(changes)))
			}
			rows[positions[term.Monomial]][i], _ = s.point.Scalar(term.Coeff)
		}
	}
	return rows
}

// sparseBasis returns the supports of short members of a row space, which extend a span to hold it.
func sparseBasis(ctx context.Context, f modular.Field, space modlinalg.Matrix, span *modlinalg.Span) ([][]int, error) {
	type member struct {
		vector  []uint32
		support []int
	}
	var members []member
	rng := rand.New(rand.NewPCG(0, 0))
	for range min(randomOrders, space.Rows*space.Rows*space.Rows) {
		order, shuffled := rng.Perm(space.Cols), modlinalg.New(space.Rows, space.Cols)
		for i := range space.Rows {
			for k, column := range order {
				shuffled.Set(i, k, space.At(i, column))
			}
		}
		if _, err := modlinalg.Echelon(ctx, f, shuffled); err != nil {
			return nil, err
		}
		for i := range space.Rows {
			m := member{vector: make([]uint32, space.Cols)}
			for k, column := range order {
				if m.vector[column] = shuffled.At(i, k); m.vector[column] != 0 {
					m.support = append(m.support, column)
				}
			}
			members = append(members, m)
		}
	}
	slices.SortStableFunc(members, func(a, b member) int { return len(a.support) - len(b.support) })
	var supports [][]int
	for _, m := range members {
		if span.Add(m.vector) {
			supports = append(supports, m.support)
		}
	}
	return supports, nil
}
