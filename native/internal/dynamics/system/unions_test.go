package system

import (
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/region"
)

func TestInductiveUnions(t *testing.T) {
	x, y, one := exact.Var(0), exact.Var(1), exact.Const(exact.Int(1))
	// x starts at 1 and changes its sign, while y grows from 0.
	s := &System{
		Vars: 2, Flows: []Map{{exact.Poly{}, one}}, Resets: []Map{{x.Neg(), y}},
		Locations: []Location{{Flows: []int{0}, Out: []int{0}}}, Edges: []Edge{{}},
		Starts: []Start{{Component: region.Component{Basis: []exact.Poly{y, x.Sub(one)}}}},
	}
	for name, c := range map[string]struct {
		parts     [][]exact.Poly
		inductive bool
	}{
		"both lines":     {[][]exact.Poly{{x.Sub(one)}, {x.Add(one)}}, true},
		"one line":       {[][]exact.Poly{{x.Sub(one)}}, false},
		"another line":   {[][]exact.Poly{{x}}, false},
		"their two feet": {[][]exact.Poly{{x.Sub(one), y}, {x.Add(one), y}}, false},
	} {
		if got, err := s.InductiveUnions(t.Context(), [][][]exact.Poly{c.parts}); got != c.inductive || err != nil {
			t.Errorf("%s: %t (%v)", name, got, err)
		}
	}
}
