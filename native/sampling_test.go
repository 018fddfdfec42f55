package native_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/dynamics/sampled"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

var plantedCount = flag.Uint64("planted", 24, "how many models with a planted invariant to solve")

// inIdeal decides membership modulo a prime of the test's own.
func inIdeal(t *testing.T, vars int, f exact.Poly, generators []exact.Poly) bool {
	point := lift.Point{Field: modular.NewField(1073741831), Params: []uint32{987654321, 123456789, 192837465, 564738291}}
	r := modpoly.Ring{Field: point.Field, Vars: vars}
	var residues []modpoly.Poly
	for _, g := range append([]exact.Poly{f}, generators...) {
		residue, _ := point.Poly(r, g)
		residues = append(residues, residue)
	}
	basis, err := groebner.Basis(t.Context(), r, residues[1:])
	if err == nil {
		residues, err = groebner.NormalForms(t.Context(), r, basis, residues[:1])
	}
	if err != nil {
		t.Fatal(err)
	}
	return residues[0].IsZero()
}

func TestPlantedInvariantsAreFound(t *testing.T) {
	for seed := *randomFirst; seed < *randomFirst+*plantedCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithTimeout(t.Context(), *randomPatience)
			defer cancel()
			p := plantInvariant(t, seed)
			// Every fourth is left to choose its degree.
			p.confirm(ctx, t, p.hidden[0].Degree()*min(1, int(seed%4)))
		})
	}
}

// At tiny primes many more relations hold on the runs than are true.
func TestSamplingAgreesWithTheExactEngine(t *testing.T) {
	for seed := *randomFirst; seed < *randomFirst+*plantedCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithTimeout(t.Context(), *randomPatience)
			defer cancel()
			kinds := append([]flavour{plain}, flavours...)
			text := randomModel(seed, kinds[int(seed)%len(kinds)])
			a := read(t, text)
			s, _, err := system.Build(ctx, a)
			if err != nil {
				t.Fatal(err)
			}
			degree := confirmedDegree[s.Vars] - 1
			want := solve(ctx, t, a, degree)
			for i, ctx := range []context.Context{ctx, lift.WithTinyPrimes(ctx, 101)} {
				found, err := sampled.Find(ctx, s, nil, degree)
				if err != nil && i == 0 {
					t.Fatalf("%v\n%s", err, text)
				}
				got := &bridge.Result{Ring: want.Ring}
				for q := range a.Locations {
					got.Locations = append(got.Locations, bridge.Invariant{Variety: found.Variety(ctx, s, q, false)})
				}
				if reached := min(found.Degree, degree); !a.Guarded() && reached > 0 {
					agreeUpTo(t, got, solve(t.Context(), t, a, reached), reached)
				}
			}
		})
	}
}

func TestPolynomialModels(t *testing.T) {
	const bystander = "edge a -> a { x := x^2 + 1 }\n"
	for name, c := range map[string]struct {
		model  string
		degree int
		// want has the equations of the last location.
		want   []string
		route  string
		status bridge.Status
	}{
		"a conserved quantity with symbolic values": {
			model: "var x, y, z\nparam p, q, r\nlocation a\ninit a { x = p; y = q; z = r }\nedge a -> a { x := y; y := z; z := 2*y*z - x }",
			want:  []string{"x^2 + y^2 + z^2 - 2*x*y*z = p^2 + q^2 + r^2 - 2*p*q*r"}, degree: 4, route: "conserved quantities",
		},
		"a limit cycle": {
			model: "var x, y\nlocation a { x' = -y + x*(25 - x^2 - y^2); y' = x + y*(25 - x^2 - y^2) }\ninit a { x = 3; y = 4 }",
			want:  []string{"x^2 + y^2 = 25"}, route: "sampled runs", status: bridge.Exact,
		},
		"a curve of degree 7": {
			model: "var x, y\nlocation a { x' = x^2 + 1; y' = 7*x^6*(x^2 + 1) + y*(y - x^7) }\ninit a { x = 0; y = 0 }",
			want:  []string{"y = x^7"}, status: bridge.Exact,
		},
		"an orbit that is no curve": {model: "var x, y\nlocation a { x' = x*(2 - y); y' = y*(x - 3) }\ninit a { x = 1; y = 1 }"},
		"fourteen points, whose equation is past the last degree": {
			model: "var x\nlocation a\ninit a { x = 0 }\nedge a -> a { x := x + 1 - x*(x-1)*(x-2)*(x-3)*(x-4)*(x-5)*(x-6)*(x-7)*(x-8)*(x-9)*(x-10)*(x-11)*(x-12)/6227020800 }",
		},
		"true to order 40": {
			model: "var t, m, y\nlocation a { t' = 1; m' = 2; y' = t^40*y^2 + t^41*y }\ninit a { t = 0; m = 0; y = 1 }",
			want:  []string{"m = 2*t"}, degree: 2, route: "failed proof",
		},
		"true for nine steps": {
			model: "var n, y\nlocation a\ninit a { n = 0; y = 1 }\n" +
				"edge a -> a { n := n + 1; y := y + n*(n-1)*(n-2)*(n-3)*(n-4)*(n-5)*(n-6)*(n-7)*(n-8)*y^2 }",
			degree: 1, route: "failed proof",
		},
		"not inductive at its own degree": {
			model: "var x, y, z\nlocation a\ninit a { x = 2; y = 128; z = 0 }\nedge a -> a { x := x^2; y := y^2; z := z + y - x^7 }",
			want:  []string{"z = 0"}, degree: 1,
		},
		"a part of high degree": {
			model: "var x, u, v\nlocation a { u' = u; v' = 37*v }\ninit a { x = 2; u = 1; v = 1 }\n" + bystander,
			want:  []string{"v = u^37"}, route: "liftable part",
		},
		"a finite orbit": {
			model: "var x\nlocation a\ninit a { x = 0 }\nedge a -> a { x := x^2 - 1 }",
			want:  []string{"x^2 + x = 0"}, status: bridge.Exact,
		},
		"a start that splits at half of the primes": {
			model: "var x, y\nparam h\nlocation a { x' = x*y; y' = x^2 }\ninit a { x^2 = h; y = 0 }",
			want:  []string{"x^2 - y^2 = h"}, degree: 2,
		},
		"a guard that cuts a curve": {
			model: "var s, c, w\nparam g\nlocation a { s' = c*w; c' = -s*w; w' = -g*s }\nlocation b\n" +
				"init a { s = 1; c = 0; w = 0 }\nedge a -> b when s = 0 { w := w/2 }",
			want: []string{"s = 0", "c^2 = 1", "2*w^2 = g*c"}, degree: 2,
		},
		"a guard on a chosen value": {
			model: "var x, y, u\nlocation a\nlocation b\ninit b { x = 2; y = 4; u = 0 }\nedge b -> a { u := * }\n" +
				"edge a -> b when u = x { x := x*u + 1; y := (y + 1)^2; u := 0 }",
			want: []string{"u = 0", "y = x^2"}, degree: 2,
		},
		"few states under a guard": {
			model:  "var n, x\nlocation a\ninit a { n = 0; x = 0 }\nedge a -> a when n != 4 { n := n + 1; x := x^2 + n }",
			degree: 2, route: "inductive equations",
		},
		"an update of huge degree": {
			model: "var x, y, n, m\nlocation a\ninit a { x = 2; y = 3; n = 0; m = 0 }\nedge a -> a { x := x^900000 + y; y := x*y^900000 + 1; n := n + x; m := m + 2*x }",
			want:  []string{"m = 2*n"}, degree: 3,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ctx, routes := trace.Record(t.Context())
			model := c.model
			last := read(t, model).Locations
			for _, equation := range c.want {
				model += fmt.Sprintf("\nclaim %s: %s", last[len(last)-1].Name, equation)
			}
			a := read(t, model)
			result := solve(ctx, t, a, c.degree)
			var want []exact.Poly
			for _, claim := range a.Claims {
				want = append(want, claim.Value)
			}
			got, vars := expand(t, result.Ring, result.Locations[len(last)-1].Variety).Generators, len(a.Ring.Variables)
			outside := func(ideal []exact.Poly) func(exact.Poly) bool {
				return func(f exact.Poly) bool { return !inIdeal(t, vars, f, ideal) }
			}
			if slices.ContainsFunc(want, outside(got)) || slices.ContainsFunc(got, outside(want)) {
				t.Errorf("(-want +got):\n%s", cmp.Diff(c.want, written(result)))
			}
			if (result.Status == bridge.Exact) != (c.status == bridge.Exact) || result.Interrupted || c.degree > 0 && result.Degree != c.degree {
				t.Errorf("%s up to degree %d: %v", result.Status, result.Degree, result.Notes)
			}
			if c.route != "" && !routes.Took(c.route) {
				t.Errorf("the routes are %v", routes.Routes())
			}
		})
	}
}

func TestEquationsOnPolynomialModelsAreDecided(t *testing.T) {
	const (
		epidemic = "var S, I, R\nparam b, g, N\nlocation a { S' = -b*S*I; I' = b*S*I - g*I; R' = g*I }\ninit a { S = N - 1; I = 1; R = 0 }\n"
		special  = "var x, y\nparam k\nlocation a\ninit a { x = 1; y = 0 }\nedge a -> a when x = k + 100.5 { y := y^2 + 5 }\n"
	)
	for _, c := range []struct {
		model      string
		want       native.Outcome
		assumption string
	}{
		{model: epidemic + "claim a: S + I + R = N", want: native.Proved},
		{model: epidemic + "claim a: S + I = N", want: native.Refuted},
		{model: "var x, y\nlocation a\ninit a { x = 2; y = 3 }\nedge a -> a { x := x^9000 + y; y := (x + y)^20 }\nclaim a: y - x = 1", want: native.Refuted},
		{model: special + "claim a: y = 0", want: native.Proved, assumption: "2*k + 199"},
		// Here the claim alone is inductive, since it closes the guard.
		{model: strings.Replace(special, "y := y^2", "x := x^2", 1) + "claim a: x = 1", want: native.Proved, assumption: "2*k + 199"},
	} {
		a := read(t, c.model)
		proof, err := native.New(native.Options{}).Prove(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		var assumptions []string
		for _, f := range proof.Assumptions {
			assumptions = append(assumptions, a.Ring.Format(f))
		}
		if d := proof.Decisions[0]; d.Outcome != c.want || strings.Join(assumptions, ", ") != c.assumption {
			t.Errorf("%s: %s (%s), assuming %v", a.Claims[0].Text, d.Outcome, d.Reason, assumptions)
		}
	}
}
