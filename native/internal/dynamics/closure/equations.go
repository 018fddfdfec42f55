package closure

import (
	"errors"
	"fmt"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// This file is where the way to a piece's equations is chosen. The routes are tried
// in order, cheapest first, and the first that proves its equations to be all is traced.

// The thresholds count the columns of a square matrix, whose elimination costs their cube.
const (
	// Up to quickColumns, interpolation takes about a millisecond.
	quickColumns = 300
	// In many variables even lowDegree takes many columns, and no other way is shorter.
	lowDegree, lowDegreeColumns = 3, 3500
	// A quotient has fewer variables, but may have a higher degree. It and the weights
	// each get smallQuotientColumns, before either gets quotientColumns.
	smallQuotientColumns, quotientColumns = 1000, 3000
	// Past briefColumns an equation takes many seconds to find, and fills tens of pages.
	briefColumns = 4400
	// With guards no answer is promised, so more than guardedColumns are not worth their time.
	guardedColumns = 1500
	// Past highDegree an equation is worth writing in coordinates of its own.
	highDegree = 6
)

// A route returns a piece's equations, or nil if it does not suit the piece.
type route struct {
	name, reason string
	solve        func(*piece) (*Component, error)
}

// cheapRoutes are all but a large interpolation.
func (s *search) cheapRoutes(y *symmetry) []route {
	if s.problem.Modest {
		return s.modestRoutes()
	}
	routes := []route{
		{"inherited equations", "it lies on a piece that it came from", s.inherit},
		{"interpolation", "its equations have few monomials", func(p *piece) (*Component, error) {
			return s.interpolate(p, s.quickLimit(), implicit.Whole)
		}},
		{"interpolation by weight", "a diagonal torus keeps it, and its equations have a low degree", func(p *piece) (*Component, error) {
			return s.interpolateByWeight(p, min(lowDegreeColumns, s.columnLimit()), highDegree)
		}},
		{"interpolation", "its equations have a low degree", func(p *piece) (*Component, error) {
			return s.interpolate(p, min(lowDegreeColumns, s.columnLimit()), lowDegree)
		}},
	}
	if !s.affine {
		return routes
	}
	const symmetric = "its tangent spaces show translations or a torus that keep it"
	columns := min(quotientColumns, s.columnLimit())
	return append(routes,
		route{"quotient by a torus", "the torus of a flow or cycle keeps it", s.solveByTorus},
		route{"quotient by symmetries", symmetric, y.divide(smallQuotientColumns)},
		route{"weights of symmetries", symmetric, y.weigh(smallQuotientColumns)},
		route{"quotient by symmetries", symmetric, s.slowly(y.divide(columns))},
		route{"weights of symmetries", symmetric, s.slowly(y.weigh(columns))},
		route{solve: s.awaitSplitting},
		route{"norms", "a torus that is not diagonal mod p keeps it", s.solveByNorms},
		route{"image", "it is the image of a piece with known equations", s.solveAsImage},
	)
}

// slowly marks the search as slow if a route with a high threshold is the one that succeeds.
func (s *search) slowly(solve func(*piece) (*Component, error)) func(*piece) (*Component, error) {
	return func(p *piece) (*Component, error) {
		solved, err := solve(p)
		s.slow = s.slow || solved != nil
		return solved, err
	}
}

// solve finds a piece's equations. It fails with [exact.ErrTooLarge] if no route does.
func (s *search) solve(p *piece) error {
	y := &symmetry{search: s}
	last := route{"large interpolation", "nothing cheaper finds its equations", s.slowly(func(p *piece) (*Component, error) {
		if y.quotient != nil {
			return y.weigh(s.columnLimit())(p)
		}
		return s.interpolate(p, s.columnLimit(), implicit.Whole)
	})}
	if err := s.solveBy(p, append(s.cheapRoutes(y), last)...); p.solved != nil || err != nil {
		return err
	}
	if s.columnLimit() == briefColumns {
		return fmt.Errorf("%w in the equations of a component of dimension %d", modideal.ErrLong, p.dimension())
	}
	return fmt.Errorf("%w: the equations of a component of dimension %d need over %d monomials", exact.ErrTooLarge, p.dimension(), s.columnLimit())
}

func (s *search) solveBy(p *piece, routes ...route) error {
	for i := 0; i < len(routes) && p.solved == nil; i++ {
		solved, err := routes[i].solve(p)
		if errors.Is(err, implicit.ErrLargeSection) {
			return ErrNotModest
		}
		if err != nil {
			return err
		}
		if p.solved = solved; solved != nil {
			trace.Route(s.ctx, routes[i].name, "for a piece of dimension %d: %s", p.dimension(), routes[i].reason)
		}
	}
	return nil
}

// quickLimit always allows the linear equations.
func (s *search) quickLimit() int {
	return max(quickColumns, s.System.Vars+1)
}

func (s *search) columnLimit() int {
	switch {
	case s.problem.guarded:
		return guardedColumns
	case modideal.IsBrief(s.ctx):
		return briefColumns
	}
	return system.MaxMonomials
}

// separate works on a piece's equations for as long as that is quick, and stops early
// if one of them fails on the other piece.
func (s *search) separate(p, other *piece) (apart bool, err error) {
	routes, state := s.cheapRoutes(nil), s.State(other.witness())
	routes[1].solve = func(p *piece) (*Component, error) {
		for in := s.interpolationOf(p); ; {
			ideal, complete := in.Ideal()
			if complete {
				return &Component{ideal, p.dimension()}, nil
			}
			if apart = !implicit.Vanishes(s.Ring, ideal.Basis, state); apart || !in.Within(s.quickLimit()) {
				return nil, nil
			}
			if err := in.Step(s.ctx); err != nil {
				return nil, err
			}
		}
	}
	err = s.solveBy(p, routes[:2]...)
	return apart, err
}

// inherit returns the equations of an ancestor that is the same set.
func (s *search) inherit(p *piece) (*Component, error) {
	const generations = 8
	ancestor := p.parent
	for i := 0; i < generations && ancestor != nil && ancestor.dimension() == p.dimension(); i++ {
		if ancestor.solved != nil && s.lies(p, ancestor) {
			return ancestor.solved, nil
		}
		ancestor = ancestor.parent
	}
	return nil, nil
}

// set is a piece in the space of the states.
func (s *search) set(p *piece) implicit.Set {
	point := func(i int) ([]uint32, error) {
		point, err := p.point(i)
		if err != nil {
			return nil, err
		}
		return s.State(point), nil
	}
	jet := func() (implicit.Jet, error) {
		jet, err := p.jet()
		if err != nil {
			return jet, err
		}
		inState := implicit.Jet{Point: s.State(jet.Point)}
		for _, v := range jet.Tangents {
			inState.Tangents = append(inState.Tangents, s.State(v))
		}
		return inState, nil
	}
	return implicit.Set{Ring: s.Ring, Dimension: p.dimension(), Point: point, Jet: jet}
}

func (s *search) interpolationOf(p *piece) *implicit.Interpolation {
	if p.interpolation == nil {
		p.interpolation = implicit.NewInterpolation(s.set(p), s.problem.Cache)
		if s.problem.Modest {
			p.interpolation.MaxSection = modestSection
		}
	}
	return p.interpolation
}

func (s *search) interpolate(p *piece, columns, degree int) (*Component, error) {
	if complete, err := s.interpolationOf(p).Finish(s.ctx, columns, degree); !complete {
		return nil, err
	}
	ideal, _ := p.interpolation.Ideal()
	return &Component{ideal, p.dimension()}, nil
}

// interpolateByWeight leaves the weights in place for the routes that follow.
func (s *search) interpolateByWeight(p *piece, columns, degree int) (*Component, error) {
	if graded, err := s.interpolationOf(p).Grade(s.ctx, s.rng); !graded {
		return nil, err
	}
	return s.interpolate(p, columns, degree)
}

// solveAsHull takes the equations of a piece that fills its location's affine hull.
// Where the space has higher monomials, they are left to the other routes.
func (s *search) solveAsHull(p *piece, hull *modlinalg.Span) error {
	if !s.affine {
		return nil
	}
	return s.solveBy(p, route{"affine hull", "it is as large as the affine hull of its location", func(p *piece) (*Component, error) {
		basis, err := s.linearEquations(hull)
		return &Component{implicit.Ideal{Ring: s.Ring, Basis: basis, Degree: implicit.Whole}, p.dimension()}, err
	}})
}

func (s *search) linearEquations(hull *modlinalg.Span) ([]modpoly.Poly, error) {
	if s.exponents == nil {
		s.exponents = s.Space.Exponents()
	}
	return implicit.Annihilator(s.ctx, s.Ring, s.exponents, hull)
}

// solveAsImage carries the parent's equations over an invertible reset. Over a
// singular one it eliminates, if they are sparse enough for that to be the quicker way.
func (s *search) solveAsImage(p *piece) (*Component, error) {
	if p.reset == system.Unchanged || p.parent.dimension() > p.dimension() {
		return nil, nil
	}
	err := s.solveBy(p.parent, s.cheapRoutes(&symmetry{search: s})...)
	if p.parent.solved == nil || err != nil {
		return nil, err
	}
	reset, parent := s.Resets[p.reset].Dense(), p.parent.solved.Basis
	var basis []modpoly.Poly
	if inverse, invertible := modlinalg.Inverse(s.field, reset); invertible {
		images := s.variableForms(inverse)
		if !implicit.Affordable(parent, images) {
			return nil, nil
		}
		if basis, err = s.Ring.SubstituteAll(s.ctx, parent, images); err == nil {
			basis, err = groebner.Basis(s.ctx, s.Ring, basis)
		}
	} else if implicit.TopDegree(parent) > 2*highDegree {
		basis, err = implicit.Image(s.ctx, s.Ring, parent, s.variableForms(reset))
	} else {
		return nil, nil
	}
	return &Component{implicit.Ideal{Ring: s.Ring, Basis: basis, Degree: implicit.Whole}, p.dimension()}, err
}

// form reads a linear function on the space of an affine system as a polynomial.
func (s *search) form(function []uint32) modpoly.Poly {
	return s.Ring.Linear(append(s.State(function), function[0]))
}

func (s *search) variableForms(m modlinalg.Matrix) []modpoly.Poly {
	forms := make([]modpoly.Poly, s.System.Vars)
	for v, position := range s.Space.Position {
		forms[v] = s.form(m.Row(position))
	}
	return forms
}
