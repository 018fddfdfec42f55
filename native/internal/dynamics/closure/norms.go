package closure

import (
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
	"github.com/zariski/zariski/native/internal/dynamics/group"
)

// solveByNorms divides a piece by the parts of a torus that are not diagonal mod p.
func (s *search) solveByNorms(p *piece) (*Component, error) {
	for _, g := range s.toriKeeping(p) {
		coordinates, err := s.newCoordinates(p)
		if err != nil {
			return nil, err
		}
		recurrences, rest, err := s.recurrences(p, g, coordinates)
		if err != nil {
			return nil, err
		}
		var others []modpoly.Poly
		for i := range rest.Rows {
			if coordinates.add(rest.Row(i)) {
				others = append(others, s.form(rest.Row(i)))
			}
		}
		hull := p.interpolation.Hull()
		if len(recurrences) == 0 || coordinates.count()+len(hull) != s.System.Vars {
			continue
		}
		ideal, found, err := implicit.ThroughNorms(s.ctx, s.problem.Cache, s.set(p), hull, recurrences, others, min(quotientColumns, s.columnLimit()))
		if found || err != nil {
			return &Component{ideal, p.dimension()}, err
		}
	}
	return nil, nil
}

// recurrences returns one for each simple factor of a group's minimal polynomial in
// whose field a piece lacks at most one direction, and adds their coordinates. The
// rows of rest span the functions that do not see those fields.
func (s *search) recurrences(p *piece, g *group.Group, coordinates coordinates) (recurrences []implicit.Recurrence, rest modlinalg.Matrix, err error) {
	line, minimal := modunivariate.Ring{Field: s.field}, g.MinimalPolynomial()
	factors, err := line.Factor(s.ctx, line.Radical(minimal))
	complement := group.Element{1}
	for _, factor := range factors {
		order, cofactor := len(factor)-1, line.Div(minimal, factor)
		inverse, simple := line.InvMod(cofactor, factor)
		if order < 2 || !simple {
			continue
		}
		projection := line.MulMod(cofactor, inverse, minimal)
		orbit := [][]uint32{g.Apply(projection, p.witness())}
		for len(orbit) < order {
			orbit = append(orbit, g.Apply(group.Element{0, 1}, orbit[len(orbit)-1]))
		}
		seen := slices.IndexFunc(orbit[0], func(c uint32) bool { return c != 0 })
		if seen < 0 || s.newPiece(p.witness(), slices.Concat(p.tangent.Basis(), orbit)).dimension() > p.dimension()+1 {
			continue
		}
		var recurrence implicit.Recurrence
		step := s.matrixIn(g, group.Element{0, 1}).Transpose()
		for function := s.matrixIn(g, projection).Row(seen); len(recurrence) < 2*order-1; function = modlinalg.Apply(s.field, step, function) {
			if len(recurrence) < order && !coordinates.add(function) {
				return nil, rest, nil
			}
			recurrence = append(recurrence, s.form(function))
		}
		recurrences, complement = append(recurrences, recurrence), line.Sub(complement, projection)
	}
	if len(recurrences) > 0 {
		rest = s.matrixIn(g, complement)
	}
	return recurrences, rest, err
}

// matrixIn evaluates a polynomial at a group's matrix.
func (s *search) matrixIn(g *group.Group, element group.Element) modlinalg.Matrix {
	columns := modlinalg.Identity(s.Space.Len())
	for i := range columns.Rows {
		copy(columns.Row(i), g.Apply(element, columns.Row(i)))
	}
	return columns.Transpose()
}
