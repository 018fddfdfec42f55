package cells

import (
	"math/big"
	"slices"
	"testing"

	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/written"
)

// inFrame calls f with a search in x, y, z, u and the polynomials of some atoms.
func inFrame(t *testing.T, text string, f func(s *search, polys []*formula.Poly)) {
	written.WithAtoms(t.Context(), text, func(table *formula.Table, atoms []formula.Atom) {
		var polys []*formula.Poly
		for _, a := range atoms {
			polys = append(polys, a.Poly)
		}
		f(NewSolver(table).newSearch(formula.All(atoms), []int{0, 1, 2, 3}), polys)
	})
}

func TestResultants(t *testing.T) {
	// Each lists two polynomials and their resultant. The sequences of remainders skip degrees.
	for _, text := range []string{
		"y^2 = x, y^3 = 2, x^3 = 4",
		"y^6 = x, y^4 = 2, (x^2 - 8)^2 = 0",
		"x*y^5 = 1, 3*y^2 = x, x^7 = 243",
		"z^3 = x, z^3 = y, (x - y)^3 = 0",
		"z^4 + x*z + y = 0, 4*z^3 + x = 0, 256*y^3 = 27*x^4",
	} {
		inFrame(t, text, func(s *search, p []*formula.Poly) {
			if got := s.intern(s.resultant(s.poly(p[0]), s.poly(p[1]))); got != p[2] {
				t.Errorf("%s: wrong resultant", text)
			}
		})
	}
}

func TestRootsOverAnAlgebraicPoint(t *testing.T) {
	// The point is x = sqrt(2).
	for text, want := range map[string]int{
		"y^2 - 2*x*y + 2 = 0":             1,
		"y^2 - 2*x*y + 2 + 1/10^90 = 0":   0,
		"y^2 - 2*x*y + 2 - 1/10^90 = 0":   2,
		"(x^2 - 2)*y^3 + y^2 - x = 0":     2,
		"y*(y - x)^3*(y + 1)^2 = x^2 - 2": 3,
		"(x^2 - 2)*y + 1 = 0":             0,
	} {
		inFrame(t, "x^2 = 2, "+text, func(s *search, p []*formula.Poly) {
			origin := newPoint(nil, nil)
			at := newPoint(origin, s.fibre(origin, p[0]).roots[1])
			roots := s.fibre(at, p[1]).roots
			if len(roots) != want {
				t.Errorf("%s: got %d roots", text, len(roots))
			}
			for i, root := range roots {
				if s.sign(newPoint(at, root), s.poly(p[1])) != 0 || i > 0 && s.compare(roots[i-1], root) >= 0 {
					t.Errorf("%s: root %d is wrong or out of order", text, i)
				}
			}
		})
	}
}

func TestANullifiedPolynomialKeepsItsOrder(t *testing.T) {
	// On the line x = y = 0 the order is 2 at the origin and 1 elsewhere.
	inFrame(t, "x*z + y^2 = 0", func(s *search, p []*formula.Poly) {
		at := newPoint(nil, nil)
		for _, value := range []int64{0, 0, 1} {
			at = newPoint(at, &number{rational: big.NewRat(value, 1)})
		}
		c := s.cellAround(at, reason{demands: []demand{{p[0], true}}})
		if c.lower.poly == nil || c.lower.value.rational.Sign() != 0 || c.upper.poly != nil {
			t.Errorf("the cell round z = 1 is not z > 0")
		}
	})
}

// Each of these has solutions only where one part of the projection says to look, far from the first samples.
func TestNoSolutionIsPassedOver(t *testing.T) {
	for part, text := range map[string]string{
		"discriminant":        "(x - 7)^2 + y^2 < 1",
		"leading coefficient": "(x - 7)*y > 1, y > 0",
		"next coefficient":    "x*z^2 + (y - 7)*z > 1, z > 0, x = 0",
		"neighbours":          "y > 7, y < x",
		"section":             "y = 7, y < x",
		"closed end":          "(x - 7)^2 + y^2 <= 0",
		"roots below":         "y > 0, z^2 < y + x - 7, y < 1",
		"roots above":         "y < 0, z^2 < x - y - 7, y > -1",
	} {
		written.WithAtoms(t.Context(), text, func(table *formula.Table, atoms []formula.Atom) {
			f := formula.All(atoms)
			if solution, _ := NewSolver(table).Solve(f, f.Variables()); solution == nil {
				t.Errorf("%s: no solution of %s", part, text)
			}
		})
	}
}

func TestACellDemandsThatNoRootEnterIt(t *testing.T) {
	// Over x = 0 the roots are -2, -1, 1 and 2, and the sample is y = 0. The rest are where they meet.
	inFrame(t, "y = x - 2, y = -1, y = 1 - x, y = 2, x = 1, x = -1, x = 2", func(s *search, p []*formula.Poly) {
		zero := &number{rational: new(big.Rat)}
		at := newPoint(newPoint(newPoint(nil, nil), zero), zero)
		var r reason
		s.project(&r, s.cellAround(at, reason{demands: []demand{{poly: p[0]}, {poly: p[1]}, {poly: p[2]}, {poly: p[3]}}}))
		for i, meeting := range p[4:] {
			if !slices.Contains(r.demands, demand{meeting, true}) {
				t.Errorf("meeting %d is missed", i)
			}
		}
	})
}
