package decide

import (
	"context"
	"errors"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/real/cells"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
	"github.com/zariski/zariski/native/internal/real/written"
)

// known lists queries whose verdicts follow by hand. Most come in pairs, on the two sides of a boundary.
var known = map[string]Verdict{
	"":                                                   Satisfiable,
	"0 > 0":                                              Unsatisfiable,
	"x > 0, y > 0, x + y <= 0":                           Unsatisfiable,
	"x >= 0, y >= 0, x + y <= 0":                         Satisfiable,
	"x >= y, y >= z, z >= x, x != z":                     Unsatisfiable,
	"x^2*y >= 0, y < 0":                                  Satisfiable,
	"x^2*y > 0, y <= 0":                                  Unsatisfiable,
	"x^2 + y^2 = 0, x != 0 or y > 0":                     Unsatisfiable,
	"x^2 - y^2 = 0, x != 0":                              Satisfiable,
	"x^2 + y^2 <= 1, x + y > 1.41422":                    Unsatisfiable,
	"x^2 + y^2 <= 1, (x + y)^2 >= 2":                     Satisfiable,
	"x^2 + y^2 < 1, (x + y)^2 >= 2":                      Unsatisfiable,
	"x*y = 1, x^2 + y^2 < 2":                             Unsatisfiable,
	"x*y > 1, x < 1/10^30, x > 0":                        Satisfiable,
	"x^2 = 2, y^2 = 2, x != y, x*y > 0":                  Unsatisfiable,
	"x^2 = 2, y^2 = x, z^4 = 2, y^2 != z^2":              Unsatisfiable,
	"x^3 = 2, (x - y)^2 <= 0, y^3 = 2":                   Satisfiable,
	"x^2 = 2, y^2 = 2 + 1/10^200, x >= y, y > 0":         Unsatisfiable,
	"x^2 = 2, y^2 = 2 + 1/10^200, x < y, x > 0":          Satisfiable,
	"(x^2 - 2)^2 + (y^3 - x)^2 <= 0":                     Satisfiable,
	"(x^2 - 2)^2 + (y^3 - x)^2 + 1/10^40 <= 0":           Unsatisfiable,
	"x^2 = y^2*z, z < 0, y != 0":                         Unsatisfiable,
	"x^2 = y^2*z, z < 0":                                 Satisfiable,
	"x*z^2 + y*z + u = 0, y^2 < 4*x*u":                   Unsatisfiable,
	"x*z^2 + y*z + u = 0, y^2 <= 4*x*u, x^2 <= 0, z > 5": Satisfiable,
	"x^4*y^2 + x^2*y^4 + 1 < 3*x^2*y^2":                  Unsatisfiable,
	"x^4*y^2 + x^2*y^4 + 1 <= 3*x^2*y^2":                 Satisfiable,
	"x/A > 0, x > 0, A <= 0":                             Unsatisfiable,
	"x/A > 0, x < 0":                                     Satisfiable,
	"x/A = 0, A = 0":                                     Unsatisfiable,
	"x/A = 0 or x = 1, A = 0":                            Satisfiable,
	// A vehicle that may accelerate for one more period can still brake in time, but not if the period is ignored.
	"b > 0, a >= 0, v >= 0, t >= 0, t <= e, 2*b*x >= v^2 + (a + b)*(a*e^2 + 2*e*v), (v + a*t)^2 > 2*b*(x - v*t - a*t^2/2)": Unsatisfiable,
	"b > 0, a >= 0, v >= 0, t >= 0, t <= e, 2*b*x >= v^2, (v + a*t)^2 > 2*b*(x - v*t - a*t^2/2)":                           Satisfiable,
}

func TestKnownVerdicts(t *testing.T) {
	for text, want := range known {
		q := query(text)
		answer, err := NewSolver().Solve(t.Context(), q, Usual)
		if err != nil || answer.Verdict != want {
			t.Errorf("%s: got %v by %s, %v", text, answer.Verdict, answer.Method, err)
		}
		for _, a := range alone {
			if got := runAlone(t, q, a.run).verdict; got != Unknown && got != want {
				t.Errorf("%s: %s says %v", text, a.method, got)
			}
		}
	}
}

func TestACoveringIsCompleteInEveryOrder(t *testing.T) {
	for text, want := range known {
		for turn := range 4 {
			got := runAlone(t, query(text), func(s *Solver, f formula.Formula) outcome {
				order := f.Variables()
				if len(order) > 4 {
					return s.cover(f, cells.Orders(f)[0])
				}
				return s.cover(f, append(order[min(turn, len(order)):], order[:min(turn, len(order))]...))
			})
			if got.verdict != want {
				t.Errorf("%s, turn %d: got %v", text, turn, got.verdict)
			}
		}
	}
}

func runAlone(t *testing.T, q Query, run func(*Solver, formula.Formula) outcome) (o outcome) {
	s := NewSolver()
	if _, err := work.Run(t.Context(), Quick, func(m *work.Meter) {
		s.table.Meter = m
		o = run(s, s.translate(q))
	}); err != nil {
		t.Fatal(err)
	}
	return o
}

func TestAnAlgebraicNumberIsNotItsConjugate(t *testing.T) {
	_, root, err := exact.Sqrt(t.Context(), nil, exact.Int(2), factor.Rational)
	if err != nil {
		t.Fatal(err)
	}
	above := bridge.Condition{Value: exact.Var(0).Sub(exact.Const(root)), Relation: bridge.NonNegative}
	for text, want := range map[string]Verdict{"x < 1.4142": Unsatisfiable, "x^2 < 2": Unsatisfiable, "x^2 <= 2": Satisfiable, "x < 1.4143": Satisfiable} {
		answer, err := NewSolver().Solve(t.Context(), Query{Conditions: append(written.Conditions(text), above)}, Quick)
		if err != nil || answer.Verdict != want {
			t.Errorf("%s: got %v, %v", text, answer.Verdict, err)
		}
	}
}

func TestOnlyASolutionIsAPoint(t *testing.T) {
	for text, rational := range map[string]bool{"x^2 = 2*y, y > A, A > 3": true, "x^2 = 2, y > x": false} {
		answer, err := NewSolver().Solve(t.Context(), query(text), Quick)
		if err != nil || answer.Near == nil || (answer.Point != nil) != rational {
			t.Errorf("%s: got %+v, %v", text, answer, err)
		}
	}
}

func TestBudgetsAndContexts(t *testing.T) {
	q, s := query("x^4 + y^4 + z^4 + u^4 < 4*x*y*z*u"), NewSolver()
	// A solver that has run out of work at any stage must still be sound.
	for budget := 0; ; budget += 1 + budget/2 {
		answer, err := s.Solve(t.Context(), q, budget)
		if err != nil || answer.Work > budget || answer.Verdict == Satisfiable || budget > Usual {
			t.Fatalf("with %d steps: got %+v, %v", budget, answer, err)
		}
		if answer.Verdict == Unsatisfiable {
			break
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := NewSolver().Solve(ended, q, Thorough); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	huge := exact.FromTerms([]exact.Term{{Monomial: exact.Power(0, 1<<30), Coeff: exact.Int(1)}}).Sub(written.Poly("3*x*y + 5"))
	q = Query{Conditions: append(written.Conditions("x > 2, y^2 < 1"), bridge.Condition{Value: huge})}
	if answer, err := NewSolver().Solve(t.Context(), q, Usual); err != nil || answer.Verdict == Satisfiable {
		t.Errorf("a huge degree: got %+v, %v", answer, err)
	}
}
