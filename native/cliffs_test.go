package native_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// recurrence is the sum of the last n terms, from 0, ..., 0, 1.
func recurrence(n int) string {
	var names, start, shift []string
	for i := range n {
		names = append(names, fmt.Sprint("x", i))
		start = append(start, fmt.Sprintf("x%d = %d", i, (i+1)/n))
		shift = append(shift, fmt.Sprintf("x%d := x%d", i, i+1))
	}
	shift[n-1] = fmt.Sprintf("x%d := %s", n-1, strings.Join(names, " + "))
	return fmt.Sprintf("var %s\nlocation A\ninit A { %s }\nedge A -> A { %s }", strings.Join(names, ", "), strings.Join(start, "; "), strings.Join(shift, "; "))
}

// shears multiply an n by n matrix, from the identity on, by the generators of SL(n, Z).
func shears(n int) string {
	var names, start, edges []string
	for i := range n {
		var updates []string
		for j := range n {
			names = append(names, fmt.Sprintf("x%d%d", i, j))
			start = append(start, fmt.Sprintf("x%d%d = %d", i, j, 1-min(1, i^j)))
			updates = append(updates, fmt.Sprintf("x%d%d := x%[1]d%[2]d + x%d%[2]d", i, j, (i+1)%n))
		}
		edges = append(edges, "edge A -> A { "+strings.Join(updates, "; ")+" }")
	}
	return fmt.Sprintf("var %s\nlocation A\ninit A { %s }\n%s", strings.Join(names, ", "), strings.Join(start, "; "), strings.Join(edges, "\n"))
}

func powers(count, exponent int) string {
	text := "var x, y\nparam a\nlocation A\ninit A { x = 0; y = a }\n"
	for k := range count {
		text += fmt.Sprintf("edge A -> A { x := %d; y := %[1]d^%d }\n", k, exponent)
	}
	return text
}

// The last flow leaves the tanks alone, so the coordinates must be adapted to the one before it.
const tanksAndCircuit = `var x, y, z, q, i
	location A { x' = 4.1 - 1.2*x; y' = 1.2*x - 1.48*y; z' = 1.48*y - 1.24*z; q' = i; i' = -i - 3*q }
	location B { q' = i; i' = -i - 2*q }
	init A { 1 <= x <= 2; y = 14; z = 3; q = 7; i = 16 }
	edge A -> B
	edge B -> A`

// Each model is solved by one route, and its last location has equations of these
// degrees, as they are written. Up to a degree, the degree-bounded method confirms them.
var routesToEquations = []struct {
	route, model       string
	dimension, confirm int
	degrees            string
}{
	{"affine hull", "var x, y\nlocation A { x' = 1; y' = 2 }\ninit A { x = 0; y = 0 }", 1, 2, "[1]"},
	{"interpolation", "var x, y\nlocation A { x' = 1; y' = x }\ninit A { x = 0; y = 0 }", 1, 3, "[2]"},
	{"inherited equations", "var x, y\nlocation A { x' = -y; y' = x }\nlocation B\ninit A { x = 1; y = 0 }\nedge A -> A { x := -x }\nedge A -> B { y := -y }", 1, 3, "[2]"},
	{"interpolation by weight", shears(4), 15, 0, "[4]"},
	{"interpolation by weight", shears(5), 24, 0, "[5]"},
	{"quotient by a torus", "var x, y\nlocation A\ninit A { x = 1; y = 1 }\nedge A -> A { x := 2^37*x; y := 2^41*y }", 1, 4, "[41]"},
	{"quotient by symmetries", "var x, y, z\nlocation A\nlocation B { z' = 1; x' = 1 }\ninit A { x = 1; y = 1; z = 0 }\nedge A -> A { x := 2^37*x; y := 2^41*y }\nedge A -> B { }", 2, 3, "[41]"},
	{"image", "var x, y, z\nlocation A\nlocation B\ninit A { x = 1; y = 1; z = 1 }\nedge A -> A { x := 2^30*x; y := 2*y; z := 4*z }\nedge A -> B { x := x + y + z; z := 0 }", 1, 3, "[1 30]"},
	{"weights of symmetries", randomModel(472, plain), 5, 0, "[18]"},
	{"large interpolation", "var x, y\nlocation A { x' = 1; y' = x^24 + 1 }\ninit A { x = 0; y = 0 }", 1, 0, "[25]"},
	{"lift by sampling", tanksAndCircuit, 4, 0, "[38]"},
	{"norms", recurrence(7), 6, 0, "[7]"},
	{"factored product", recurrence(8), 7, 0, "[16]"},
	{"listed states", powers(16, 80), 0, 0, "[16 17]"},
	{"lifting from one root", "var x, y, t\nparam a\nlocation A { x' = -x; y' = 2*y; t' = a*x }\ninit A { x^10 + x = 1; x > 0; y = 1; t = 0 }", 1, 0, "[1 3]"},
	{"one conjugate", "var x\nlocation A\ninit A { x*(x-1)*(x-2)*(x-3)*(x-4)*(x-6) = 1 }", 0, 7, "[6]"},
	{"one conjugate", "var x, y\nlocation A { x' = y; y' = -x }\ninit A { x*(x-1)*(x-2)*(x-3)*(x-4)*(x-6)*(x-7) = 1; y = 1 }", 1, 14, "[14]"},
	{"one conjugate", "var x, y\nparam a\nlocation A { y' = 2*y }\ninit A { x*(x-1)*(x-2)*(x-3)*(x-4)*(x-6) = 1; y = a }", 1, 0, "[6]"},
}

func TestEachRouteToEquationsIsTaken(t *testing.T) {
	for _, test := range routesToEquations {
		t.Run(test.route, func(t *testing.T) {
			t.Parallel()
			ctx, recorder := trace.Record(t.Context())
			a := read(t, test.model)
			var result *bridge.Result
			if test.route == "one conjugate" {
				result = solve(ctx, t, a, 0)
			} else {
				result = solveByPieces(ctx, t, a)
			}
			if result.Status != bridge.Exact || !recorder.Took(test.route) {
				t.Fatalf("%s by the routes %q", result.Status, recorder.Routes())
			}
			last := result.Locations[len(result.Locations)-1]
			var degrees []int
			for _, equation := range last.Equations {
				degrees = append(degrees, degreeOf(equation))
			}
			if last.Dimension != test.dimension || fmt.Sprint(degrees) != test.degrees {
				t.Errorf("dimension %d and degrees %v, want %d and %s", last.Dimension, degrees, test.dimension, test.degrees)
			}
			if test.confirm > 0 {
				agreeUpTo(t, result, solve(t.Context(), t, a, test.confirm), test.confirm)
			}
		})
	}
}

// solveByPieces leaves out the routes that would answer before the search for pieces does.
func solveByPieces(ctx context.Context, t *testing.T, a *bridge.Automaton) *bridge.Result {
	t.Helper()
	s, _, err := system.Build(ctx, a)
	if err != nil {
		t.Fatal(err)
	}
	answer, err := solver.Solver{}.Closure(ctx, s)
	if err != nil {
		t.Fatal(err)
	}
	ring := a.Ring
	ring.Numbers = s.Domain.Numbers
	return &bridge.Result{Ring: ring, Status: bridge.Exact, Locations: answer.Locations}
}

func degreeOf(equation bridge.Equation) int {
	if equation.Coordinates == nil {
		return equation.Value.Degree()
	}
	weights := make([]int, len(equation.Coordinates))
	for v, coordinate := range equation.Coordinates {
		weights[v] = coordinate.Degree()
	}
	return system.Weight(equation.Value, weights)
}
