package closure

import (
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// A fit of up to quickFit columns takes about a millisecond.
	quickFit = 300
	// In many variables even a low degree takes many columns, and no other way is shorter.
	lowDegree, lowDegreeFit = 3, 3500
	// With guards no answer is promised, so a fit past guardedFit columns is not worth its time.
	guardedFit = 1500
)

// quickColumns always allows the linear equations.
func (s *search) quickColumns() int {
	return max(quickFit, s.System.Vars+1)
}

func (s *search) fitLimit() int {
	if s.problem.guarded {
		return guardedFit
	}
	return system.MaxMonomials
}

func (s *search) set(p *piece) implicit.Set {
	return implicit.Set{Ring: s.Ring, Dimension: p.dimension(), Point: func(i int) ([]uint32, error) {
		point, err := p.point(i)
		if err != nil {
			return nil, err
		}
		return s.State(point), nil
	}}
}

func (s *search) fitOf(p *piece) *implicit.Fit {
	if p.fit == nil {
		p.fit = implicit.NewFit(s.set(p), s.problem.Cache)
	}
	return p.fit
}

// solve finds a piece's equations, by the cheapest means that will do.
func (s *search) solve(p *piece) error {
	if err := s.solveCheaply(p); p.solved != nil || err != nil {
		return err
	}
	if err := s.solveByFit(p, s.fitLimit(), implicit.Whole); p.solved != nil || err != nil {
		return err
	}
	ideal, _ := p.fit.Ideal()
	return fmt.Errorf("%w: a component of dimension %d has equations of degree over %d", exact.ErrTooLarge, p.dimension(), ideal.Degree)
}

// solveCheaply tries everything but a large fit.
func (s *search) solveCheaply(p *piece) error {
	if s.inherit(p); p.solved != nil {
		return nil
	}
	if err := s.solveByFit(p, s.quickColumns(), implicit.Whole); p.solved != nil || err != nil {
		return err
	}
	if err := s.solveByFit(p, min(lowDegreeFit, s.fitLimit()), lowDegree); p.solved != nil || err != nil || !s.affine {
		return err
	}
	if err := s.solveByTorus(p); p.solved != nil || err != nil {
		return err
	}
	if p.reset == system.Unchanged || p.parent.dimension() > p.dimension() {
		return nil
	}
	if err := s.solveCheaply(p.parent); p.parent.solved == nil || err != nil {
		return err
	}
	return s.solveAsImage(p)
}

// inherit gives a piece the equations of an ancestor that is the same set.
func (s *search) inherit(p *piece) {
	const generations = 8
	ancestor := p.parent
	for i := 0; i < generations && p.solved == nil && ancestor != nil && ancestor.dimension() == p.dimension(); i++ {
		if ancestor.solved != nil && s.lies(p, ancestor) {
			p.solved = ancestor.solved
		}
		ancestor = ancestor.parent
	}
}

func (s *search) solveByFit(p *piece, columns, degree int) error {
	complete, err := s.fitOf(p).Finish(s.ctx, columns, degree)
	if complete {
		ideal, _ := p.fit.Ideal()
		p.solved = &Component{ideal, p.dimension()}
	}
	return err
}

// solveAsHull takes the equations of a piece that fills its location's affine hull.
// Where the space has higher monomials, the fit finds them instead.
func (s *search) solveAsHull(p *piece, hull *modlinalg.Span) error {
	if p.solved != nil || !s.affine {
		return nil
	}
	basis, err := s.linearEquations(hull)
	p.solved = &Component{implicit.Ideal{Ring: s.Ring, Basis: basis, Degree: implicit.Whole}, p.dimension()}
	return err
}

func (s *search) linearEquations(hull *modlinalg.Span) ([]modpoly.Poly, error) {
	if s.exponents == nil {
		s.exponents = s.Space.Exponents()
	}
	return implicit.Annihilator(s.ctx, s.Ring, s.exponents, hull)
}

// solveAsImage carries the parent's equations over an invertible reset. Over a
// singular one it eliminates, if they are sparse enough for that to be the quicker way.
func (s *search) solveAsImage(p *piece) error {
	reset, parent := s.Resets[p.reset].Dense(), p.parent.solved.Basis
	var basis []modpoly.Poly
	var err error
	if inverse, invertible := modlinalg.Inverse(s.field, reset); invertible {
		images := s.variableForms(inverse)
		if !affordable(parent, images) {
			return nil
		}
		if basis, err = implicit.SubstituteAll(s.ctx, s.Ring, parent, images); err == nil {
			basis, err = groebner.Basis(s.ctx, s.Ring, basis)
		}
	} else if implicit.TopDegree(parent) > 2*steepDegree {
		basis, err = implicit.Image(s.ctx, s.Ring, parent, s.variableForms(reset))
	} else {
		return nil
	}
	p.solved = &Component{implicit.Ideal{Ring: s.Ring, Basis: basis, Degree: implicit.Whole}, p.dimension()}
	return err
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

// affordable reports whether substituting linear forms leaves polynomials small enough to hold.
func affordable(fs, forms []modpoly.Poly) bool {
	const maxTerms = 1 << 21
	return !slices.ContainsFunc(fs, func(f modpoly.Poly) bool {
		worst := 0.0
		for k := range f.Len() {
			terms := 1.0
			for v, e := range f.Exp(k) {
				terms *= monomialsUpTo(int(e), forms[v].Len()-1)
			}
			worst = max(worst, terms)
		}
		return min(worst, monomialsUpTo(f.Degree(), len(forms))) > maxTerms
	})
}

func monomialsUpTo(degree, vars int) float64 {
	count := 1.0
	for i := 1; i <= vars; i++ {
		count *= float64(degree+i) / float64(i)
	}
	return count
}
