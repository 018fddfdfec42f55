package modes

import (
	"errors"
	"slices"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/real/region"
)

var x, y = exact.Var(0), exact.Var(1)

func times(k int64, f exact.Poly) exact.Poly { return exact.Scale(f, exact.Int(k)) }

// loop is one location in the plane with a flow and a reset, from (1, height).
func loop(flow, reset system.Map, height int64) *system.System {
	return &system.System{
		Vars: 2, Flows: []system.Map{flow}, Resets: []system.Map{reset},
		Locations: []system.Location{{Flows: []int{0}, Out: []int{0}}}, Edges: []system.Edge{{}},
		Starts: []system.Start{{Component: region.Component{Basis: []exact.Poly{y.Sub(times(height, one)), x.Sub(one)}}}},
	}
}

func TestTheExactCheckRejectsWhatIsNotInductive(t *testing.T) {
	flow, reset := system.Map{times(37, x), times(125, y)}, system.Map{x, y}
	for name, c := range map[string]struct {
		system    *system.System
		inductive bool
	}{
		"as it is":      {loop(flow, reset, 1), true},
		"another start": {loop(flow, reset, 2), false},
		"another rate":  {loop(system.Map{times(37, x), times(124, y)}, reset, 1), false},
		"a link":        {loop(system.Map{times(37, x), times(125, y).Add(x)}, reset, 1), false},
		"a reset":       {loop(flow, system.Map{x, times(2, y)}, 1), false},
		"a reset to 0":  {loop(flow, system.Map{x, {}}, 1), false},
		"both to 0":     {loop(flow, system.Map{{}, {}}, 1), true},
	} {
		err := attempt(func() {
			curve := newWorker(t.Context(), loop(flow, reset, 1)).cover().nodes
			newWorker(t.Context(), c.system).inductive(curve)
		})
		if c.inductive && err != nil || !c.inductive && !errors.Is(err, ErrUnsuited) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAFlowMustKeepWhatVanishes(t *testing.T) {
	still := system.Map{x, y}
	err := attempt(func() {
		line := newWorker(t.Context(), loop(system.Map{x, {}}, still, 1)).cover().nodes
		newWorker(t.Context(), loop(system.Map{x, x}, still, 1)).inductive(line)
	})
	if !errors.Is(err, ErrUnsuited) {
		t.Errorf("y = 1 under y' = x: %v", err)
	}
}

// The lines on which modes vanish meet a basis of the twisted cubic's relations, though not all its equations.
func TestABasisOfRelationsDoesNotSufficeWhereAModeVanishes(t *testing.T) {
	s := &system.System{Vars: 4}
	err := attempt(func() {
		w, cubic := newWorker(t.Context(), s), chart{symbols: 2}
		for k := range 4 {
			cubic.state = append(cubic.state, monic(monomialOf([]int{3 - k, k})))
		}
		e := w.envelop(cubic)
		for bits := range 16 {
			point := chart{state: make([]exact.Poly, 4)}
			for v := range point.state {
				point.state[v] = times(int64(bits>>v&1), one)
			}
			if got := w.contains(e, point); got != slices.Contains([]int{0, 1, 8, 15}, bits) {
				t.Errorf("the point %04b: %v", bits, got)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestRankSeesThroughSpareSymbols(t *testing.T) {
	s, u, v := exact.Var(0), exact.Var(2), exact.Var(4)
	p, q := s.Mul(s).Add(u), u.Mul(v).Add(s)
	err := attempt(func() {
		w := newWorker(t.Context(), &system.System{Vars: 3})
		for want, last := range map[int]exact.Poly{2: must(exact.Pow(t.Context(), p.Add(q), 5)), 3: p.Mul(q).Add(v)} {
			if got := w.rank(chart{state: []exact.Poly{p, q, last}, symbols: 3}); got != want {
				t.Errorf("rank %d, want %d", got, want)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}
