package pipeline_test

import (
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

func TestVerdictsOnRealPoints(t *testing.T) {
	const (
		arcs  = "var x, y; location l while x*y >= 0; init l { x^2 + y^2 = 1 }"
		four  = plane + "init l { x^2 + y^2 = 1; x*y = 1/4 }"
		speck = plane + "param r; init l { (x - 1000)^4 + (y - 999)^4 = r; r > 0; x*y > 1 }"
	)
	checkAll(t, map[string]claimedResult{
		"off the arcs":         {model: arcs, equations: "x - 5, y - 7", sound: true, want: "refuted initial states: x - 5"},
		"four points, or none": {model: four, equations: "1", dimension: -1, want: "refuted initial states: 1"},
		"four points":          {model: four, equations: "x^2 + y^2 - 1, 4*x*y - 1"},
		"no real point":        {model: plane + "init l { x^4 + 1 = 0; y = x }", equations: "1", dimension: -1},
		"no point inside":      {model: plane + "init l { x^3 = 2; y = x; x*y < 1 }", equations: "1", dimension: -1},
		"far away":             {model: speck, equations: "x - y", dimension: 1, sound: true, want: "refuted initial states: x - y"},
		"an isolated point":    {model: plane + "init l { x^2 + y^4 = 0 }", equations: "x - 1", dimension: 1, want: "refuted initial states: x - 1"},
		"a touching boundary": {
			model: plane + "init l { x^2 + y^2 = 1; x^3 >= 1 }", equations: "x - 1, y", sound: true, want: "unchecked initial states: x - 1",
		},
	})
}

func TestVerdictsOnComponents(t *testing.T) {
	flip := func(components, want string) claimedResult {
		return claimedResult{model: plane + "init l { x = 1 }; edge l -> l { x := -x }", equations: "x^2 - 1", dimension: 1, components: components, want: want}
	}
	const refuted = "refuted components: "
	right := flip("1: x - 1 | 1: x + 1", "")
	right.both = true
	checkAll(t, map[string]claimedResult{
		"right":     right,
		"foreign":   flip("1: x - 1 | 1: x + 1 | 1: x", refuted),
		"dimension": flip("1: x - 1 | 0: x + 1", refuted),
		"too few":   flip("1: x - 1", refuted),
		"reducible": flip("1: x^2 - 1", refuted),
		"embedded":  flip("1: x - 1 | 1: x + 1 | 0: x - 1, y", refuted),
	})
}

func TestVerdictsOnParameters(t *testing.T) {
	const (
		power   = "var x, y; param a, b, c, d; location l { x' = a^70000*b*c*d; y' = 1 }; init l { x = 0; y = 0 }"
		special = plane + "param a; init l { x = 1; y = 0 }; edge l -> l when x = a { y := 5 }"
		divided = plane + "param a, b; init l { a*x = 0; y = 1/b }"
	)
	assume := func(value int64) func(*bridge.Result) {
		return func(r *bridge.Result) {
			r.Assumptions = []bridge.Polynomial{exact.Const(exact.Param(0).Sub(exact.Int(value)))}
		}
	}
	checkAll(t, map[string]claimedResult{
		"a wrapped exponent": {model: power, equations: "x - a^4464*b*c*d*y", dimension: 1, both: true, want: "refuted flow: x - a^4464*b*c*d*y"},
		"a high exponent":    {model: power, equations: "x - a^70000*b*c*d*y", dimension: 1},
		"an exponent that grows": {
			model:     "var x, y; param a, b, c, d; location l; init l { x = a^256; y = 1 }",
			equations: "x^256 - y", dimension: 1, sound: true, want: "refuted initial states: x^256 - y",
		},
		"a guard on a parameter": {
			model: origin + "param a; edge l -> l when a = 1 { x := x + 1 }", equations: "y, x", sound: true, want: "refuted edges: x",
		},
		"a pinned parameter": {
			model: origin + "param a; edge l -> l when a >= 1 and a <= 1 { x := x + 1 }", equations: "y, x", sound: true, want: "refuted edges: x",
		},
		"an assumption":       {model: special, equations: "x - 1, y", sound: true, change: assume(1)},
		"a wrong assumption":  {model: special, equations: "x - 1, y", sound: true, change: assume(2), want: "unchecked assumptions: "},
		"a division":          {model: divided, equations: "x, b*y - 1", change: assume(0)},
		"a division unstated": {model: divided, equations: "x, b*y - 1", want: "unchecked assumptions: "},
	})
}

func TestVerdictsOnConfinedFlows(t *testing.T) {
	const (
		held   = "var x, y; location l while x = 0 { x' = 1; y' = 1 }; init l { y = 0 }"
		output = "var x, y, z; location l while y = 2*x { x' = 1; y' = *; z' = y }; init l { x = 0; z = 0 }"
		steady = "var x, u, z; location l while x = 0 { x' = u; u' = *; z' = u }; init l { u = 0; z = 0 }"
	)
	checkAll(t, map[string]claimedResult{
		"no time passes":    {model: held, equations: "x, y", sound: true},
		"an output":         {model: output, equations: "y - 2*x, z - x^2", dimension: 1, sound: true, both: true},
		"a false integral":  {model: output, equations: "y - 2*x, z", dimension: 1, sound: true, want: "refuted flow: z"},
		"almost always":     {model: steady, equations: "x, z", dimension: 1, sound: true},
		"not at an instant": {model: steady, equations: "x, z, u", sound: true, want: "refuted flow: u"},
	})
}

func TestVerdictsOnEquationsThatRestOnOthers(t *testing.T) {
	const (
		late   = "var n, y; location l; init l { n = 0; y = 1 }; edge l -> l { n := n + 1; y := y + n*(n - 1)*(n - 2)*y^2 }"
		cycle  = "var x, y, z; location l { x' = -y*z; y' = x*z; z' = z^2*(x^2 + y^2 - 25) }; init l { x = 3; y = 4; z = 1 }"
		hidden = "var x, y, v; location l { x' = v; y' = 2 }; init l { x = 0; y = 0; v = 1 }"
	)
	observe := func(r *bridge.Result) { r.Observed = []int{0, 1} }
	checkAll(t, map[string]claimedResult{
		"true":              {model: cycle, equations: "z - 1", dimension: 2, sound: true, both: true},
		"false in the end":  {model: late, equations: "y - 1", dimension: 1, sound: true, want: "refuted edges: y - 1"},
		"observed":          {model: hidden, equations: "2*x - y", dimension: 1, change: observe},
		"observed, false":   {model: hidden, equations: "x - y", dimension: 1, change: observe, want: "refuted flow: x - y"},
		"observed, too few": {model: hidden, dimension: 2, change: observe, want: "refuted elimination: 2*x - y"},
	})
}

func TestVerdictsOnShortEquations(t *testing.T) {
	const (
		dose    = "var x, y; location l { x' = -1.491*x; y' = 1.491*x - 0.0801*y }; init l { x = 1; y = 0 }"
		mode    = "(x + 4703/4970*y)"
		heating = "var i, T; location l { i' = -2.5*i; T' = i^2 - 0.12*T }; init l { i = 1; T = 0 }"
		spiral  = "var x, y, z; location l { x' = -0.37*x + y; y' = -x - 0.37*y; z' = -1.25*z }; init l { x = 1; y = 0; z = 1 }"
	)
	checkAll(t, map[string]claimedResult{
		"linear modes": {model: dose, equations: mode + "^4970 - x^267", dimension: 1},
		"wrong weight": {model: dose, equations: mode + "^4970 - x^268", dimension: 1, want: "refuted flow: " + mode + "^4970 - x^268"},
		"wrong mode":   {model: dose, equations: "(x + y)^4970 - x^267", dimension: 1, want: "refuted flow: (x + y)^4970 - x^267"},
		"an edge": {
			model:     dose + "; edge l -> l { x := 0; y := 0 }",
			equations: mode + "^4970 - x^267", dimension: 1, sound: true,
		},
		"a false edge": {
			model:     dose + "; edge l -> l { x := 2*x; y := 2*y }",
			equations: mode + "^4970 - x^267", dimension: 1, sound: true, want: "refuted edges: " + mode + "^4970 - x^267",
		},
		"a polynomial mode": {model: heating, equations: "(i^2 + 122/25*T)^125 - i^6", dimension: 1},
		"a norm":            {model: spiral, equations: "(x^2 + y^2)^125 - z^74", dimension: 2},
	})
}

func TestVerdictsOnClosures(t *testing.T) {
	// The states are (s*u, s^2*u^3, s*u + 1), and the third symbol is idle.
	const model = "var x, y, z; location l { x' = x; y' = 3*y; z' = x }; init l { y = x^2; z = x + 1 }"
	s, u, one := exact.Var(0), exact.Var(1), exact.Const(exact.Int(1))
	described := func(dimension int, y bridge.Polynomial, want string) claimedResult {
		part := bridge.Part{Symbols: []string{"s", "u", "w"}, State: []bridge.Polynomial{s.Mul(u), y, s.Mul(u).Add(one)}}
		return claimedResult{model: model, dimension: 3, sound: true, want: want, change: func(r *bridge.Result) {
			r.Locations[0].Closure = &bridge.Closure{Dimension: dimension, Parts: []bridge.Part{part}}
		}}
	}
	square := s.Mul(s).Mul(u).Mul(u)
	checkAll(t, map[string]claimedResult{
		"right":     described(2, square.Mul(u), "unchecked closure: "),
		"too large": described(3, square.Mul(u), "refuted closure: "),
		"not swept": described(1, square, "refuted closure: "),
	})
}
