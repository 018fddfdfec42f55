package decide

import (
	"math"
	"testing"

	"github.com/zariski/zariski/native/internal/real/written"
)

func TestMaximize(t *testing.T) {
	for _, c := range []struct {
		f, set string
		want   float64
	}{
		{"x + y", "x^2 + y^2 <= 2", 2},
		{"x*y", "x^2 + 4*y^2 = 8", 2},
		{"x^2 + y^2", "(x - 15)^2 + (y - 20)^2 < 1", 676},
		{"x - x^2 - 10*(y - x)^2", "", 0.25},
		{"y^2/2 + 10*x", "0 <= x, x <= 1000, y = 0", 10000},
		{"x^3 - y*z", "-1 <= x, x <= 2, 1 <= y, y <= 3, -2 <= z, z <= 1", 14},
		{"x", "x <= 1 or x <= 3, x >= y^2", 3},
		{"x - y", "x >= 0", math.Inf(1)},
		{"x", "y >= x^2", math.Inf(1)},
		{"-x^2 - y^2", "x + y >= 2", -2},
		{"7", "", 7},
	} {
		got, found, err := NewSolver().Maximize(t.Context(), written.Poly(c.f), query(c.set))
		if err != nil || !found || got != c.want && !(math.Abs(got/c.want-1) < 1e-6) {
			t.Errorf("%s on %s: got %v, %v, %v; want %v", c.f, c.set, got, found, err, c.want)
		}
	}
	if got, found, err := NewSolver().Maximize(t.Context(), written.Poly("x"), query("x^2 <= -1")); found || err != nil {
		t.Errorf("on an empty set: got %v, %v", got, err)
	}
}

func query(text string) Query {
	var q Query
	for _, clause := range written.Clauses(text) {
		if len(clause) == 1 {
			q.Conditions = append(q.Conditions, clause[0])
		} else {
			q.Clauses = append(q.Clauses, clause)
		}
	}
	return q
}
