package region

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

const (
	// guesses is how many numerical searches for a witness are started.
	guesses = 60
	// certifications is how many of their results are checked exactly.
	certifications = 6
)

// errUnsolved reports equations with infinitely many solutions, or ones of too high a degree.
var errUnsolved = errors.New("the real solutions cannot be listed")

// An outcome is what is known of the smooth real points of a system. It may be nothing.
type outcome struct {
	witness *point
	// all lists the witnesses if the solutions are finitely many, and whole says that each complex one is there.
	all   []point
	whole bool
	// none is set if minor vanishes on every solution.
	none  bool
	minor exact.Poly
}

// search looks for a witness on a prime of the given codimension, or a proof that there is none.
func (s system) search(ctx context.Context, codimension int) (outcome, error) {
	if s.affine() {
		m, err := widestMargin(ctx, s.positive)
		if m.sign > 0 {
			values := mapped(allBut(s.size(), -1), func(v int) exact.Scalar { return m.point[v] })
			return outcome{witness: &point{s.numbers, values}}, nil
		}
		return outcome{none: err == nil}, err
	}
	if codimension == s.size() {
		found, err := s.listWitnesses(ctx, s.equations, codimension)
		if !errors.Is(err, errUnsolved) {
			return found, err
		}
	}
	witness, err := s.guess(ctx, codimension, rand.New(rand.NewPCG(1, 1)), 3)
	if witness != nil || err != nil {
		return outcome{witness: witness}, err
	}
	return s.decide(ctx, codimension)
}

// listWitnesses finds the witnesses among the finitely many solutions of some equations.
func (s system) listWitnesses(ctx context.Context, equations []exact.Poly, codimension int) (outcome, error) {
	points, allReal, err := realPoints(ctx, s.numbers, s.size(), equations)
	if err != nil {
		return outcome{}, err
	}
	total := len(points)
	points = slices.DeleteFunc(points, func(p point) bool { return !s.admits(p.values) || s.rank(p.values) != codimension })
	if len(points) == 0 {
		return outcome{none: true}, nil
	}
	return outcome{witness: &points[0], all: points, whole: allReal && len(points) == total}, nil
}

// guess finds a solution in floating point, starting within about spread of the
// origin. It then rounds as many coordinates as are independent, and solves for
// the others exactly. It returns nil if that gives no witness.
func (s system) guess(ctx context.Context, codimension int, random *rand.Rand, spread int) (*point, error) {
	approximate := newApproximation(s)
	for attempt, checked := 0, 0; attempt < guesses && checked < certifications; attempt++ {
		x := make([]float64, s.size())
		scale := math.Pow(10, []float64{0, 0, -1, 1, 0, -3, 3}[attempt%7])
		for v := range x {
			x[v] = float64(1+random.IntN(spread+attempt)) * scale
			if (v < s.vars || attempt > 2) && random.IntN(2) == 0 {
				x[v] = -x[v]
			}
		}
		if !approximate.settle(ctx, x, nil) {
			continue
		}
		fixed, ok := approximate.round(ctx, x, s.vars, codimension)
		if !ok {
			continue
		}
		checked++
		equations := slices.Clone(s.equations)
		for v := range x {
			if value, given := fixed[v]; given {
				equations = append(equations, exact.Var(v).Sub(exact.Const(value)))
			}
		}
		found, err := s.listWitnesses(ctx, equations, codimension)
		if found.witness != nil || err != nil && !errors.Is(err, errUnsolved) {
			return found.witness, err
		}
	}
	return nil, ctx.Err()
}

// realPoints lists the real solutions of equations that have finitely many complex
// ones. If the ideal is radical, allReal reports whether those are all real.
func realPoints(ctx context.Context, numbers *exact.Tower, vars int, equations []exact.Poly) (points []point, allReal bool, err error) {
	basis, err := ideal.Basis(ctx, vars, equations)
	if err != nil || len(basis) == 1 && basis[0].Degree() == 0 {
		return nil, true, err
	}
	if len(basis) == 0 || ideal.Dimension(vars, basis) > 0 {
		return nil, false, errUnsolved
	}
	last := basis[len(basis)-1]
	if last.Degree() == 1 {
		values := make([]exact.Scalar, vars)
		for _, f := range basis {
			values[variableOf(exact.Lead(f).Monomial)] = exact.Coefficient(f, "").Neg()
		}
		return []point{{numbers, values}}, true, nil
	}
	v := slices.Max(exact.Variables(last))
	roots, allReal, err := realValues(ctx, numbers, vars, basis, v)
	if err != nil {
		return nil, false, err
	}
	for _, root := range roots {
		above, real, err := realPoints(ctx, root.numbers, vars, append(slices.Clone(basis), exact.Var(v).Sub(exact.Const(root.values[0]))))
		if err != nil {
			return nil, false, err
		}
		points, allReal = append(points, above...), allReal && real
	}
	return points, allReal, nil
}

// realValues returns the real values of variable v on a finite variety, as points of the line.
func realValues(ctx context.Context, numbers *exact.Tower, vars int, basis []exact.Poly, v int) (roots []point, allReal bool, err error) {
	at := slices.IndexFunc(basis, func(f exact.Poly) bool { return slices.Equal(exact.Variables(f), []int{v}) })
	if at < 0 {
		if basis, err = ideal.Eliminate(ctx, vars, basis, allBut(vars, v)); err != nil {
			return nil, false, err
		}
	}
	f := exact.Rename(basis[max(at, 0)], func(int) int { return 0 })
	if f.Degree()*numbers.Degree() > exact.MaxTowerDegree || numbers.Len() == exact.MaxNumbers {
		return nil, false, errUnsolved
	}
	intervals, err := exact.RealRoots(ctx, f)
	if err != nil {
		return nil, false, err
	}
	for _, interval := range intervals {
		tower, root, err := exact.Adjoin(ctx, numbers, f, interval, factor.Rational)
		if err != nil {
			return nil, false, err
		}
		roots = append(roots, point{tower, []exact.Scalar{root}})
	}
	slices.SortStableFunc(roots, func(a, b point) int { return a.numbers.Degree() - b.numbers.Degree() })
	return roots, len(roots) == f.Degree(), nil
}
