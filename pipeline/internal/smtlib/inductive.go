package smtlib

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/lemma"
	algebra "github.com/zariski/zariski/internal/query"
	"github.com/zariski/zariski/internal/realset"
	"github.com/zariski/zariski/native"
)

// inductive prepares the queries for a result, with any further equations that it needs to be
// inductive. If none are found, the result is likely false, and some query will be satisfiable.
func inductive(ctx context.Context, a *bridge.Automaton, r *bridge.Result) (*writer, error) {
	equations, err := expandAll(ctx, r)
	if err != nil {
		return nil, err
	}
	w, err := newWriter(ctx, a, r, equations)
	if err != nil || !w.open || r.Status == bridge.Exact && r.Observed == nil {
		return w, err
	}
	search, err := w.newSearch(ctx)
	if err != nil {
		return nil, err
	}
	given := len(slices.Concat(equations...))
	added, err := search.Strengthen(ctx, equations)
	if added == nil && err == nil && a.Guarded() {
		// The guards may hold for a reason that only a search from the initial states finds.
		if r, equations, err = withSolution(ctx, a, r, equations); err == nil {
			added, err = search.Strengthen(ctx, equations)
		}
	}
	if err != nil {
		return nil, err
	}
	for q := range added {
		equations[q] = slices.Concat(equations[q], added[q])
	}
	if len(slices.Concat(equations...)) == given {
		return w, nil
	}
	if w, err = newWriter(ctx, a, r, equations); err == nil {
		w.strengthened = true
	}
	return w, err
}

// withSolution adds the engine's equations to those of a result.
func withSolution(ctx context.Context, a *bridge.Automaton, r *bridge.Result, equations [][]exact.Poly) (*bridge.Result, [][]exact.Poly, error) {
	whole := *a
	whole.Observed = nil
	solution, err := native.New(native.Options{}).Solve(ctx, &whole, native.SolveOptions{})
	if err != nil {
		return nil, nil, err
	}
	found, err := expandAll(ctx, solution)
	if err != nil {
		return nil, nil, err
	}
	joint := &bridge.Result{Ring: r.Ring, Assumptions: slices.Concat(r.Assumptions, solution.Assumptions)}
	// Numbers that two results have added to the model's cannot be mixed.
	usable := a.Ring.Numbers.Len()
	if r.Ring.Numbers.Len() == usable {
		joint.Ring, usable = solution.Ring, solution.Ring.Numbers.Len()
	}
	for q := range found {
		found[q] = append(slices.Clip(equations[q]), slices.DeleteFunc(found[q], func(f exact.Poly) bool {
			return exact.TowerOf(f).Len() > usable || slices.ContainsFunc(equations[q], f.Equal)
		})...)
	}
	return joint, found, nil
}

// expandAll writes the equations of each location in the model's variables, without denominators.
func expandAll(ctx context.Context, r *bridge.Result) ([][]exact.Poly, error) {
	equations := make([][]exact.Poly, len(r.Locations))
	for q, location := range r.Locations {
		for _, e := range location.Equations {
			if degree := e.Value.Degree(); degree > maxDegree {
				return nil, fmt.Errorf("location %s: an equation has degree %d, and the limit for an SMT-LIB script is %d", location.Name, degree, maxDegree)
			}
			f, err := e.Expand(ctx)
			if err != nil {
				return nil, fmt.Errorf("location %s: %w", location.Name, err)
			}
			equations[q] = append(equations[q], exact.Primitive(f))
		}
	}
	return equations, nil
}

func (w *writer) search() lemma.Search {
	return lemma.Search{Variables: w.vars, Basis: func(ctx context.Context, generators []exact.Poly) ([]exact.Poly, error) {
		ring := bridge.Ring{Variables: make([]string, 2*w.vars), Parameters: w.ring.Parameters, Numbers: exact.TowerOf(generators...)}
		ideal, err := w.backend.GroebnerBasis(ctx, bridge.Ideal{Ring: ring, Generators: generators})
		return ideal.Generators, err
	}}
}

// newSearch describes the automaton to package lemma.
func (w *writer) newSearch(ctx context.Context) (lemma.Search, error) {
	search := w.search()
	for q := range w.locations {
		confined, err := w.confine(ctx, q)
		if err != nil {
			return search, err
		}
		search.Steps = append(search.Steps, confined.Steps(q)...)
	}
	for _, edge := range w.automaton.Edges {
		images, conditions, err := w.enabling(ctx, edge)
		if err != nil {
			return search, err
		}
		hull, err := relax(ctx, conditions)
		if err != nil {
			return search, err
		}
		if !hull.Empty {
			search.Steps = append(search.Steps, lemma.Step{From: edge.From, To: edge.To, Images: images, Zero: hull.Zero(), NonZero: hull.NonZero})
		}
	}
	starts := make([][]realset.Hull, len(w.locations))
	for _, region := range w.automaton.Initial {
		hull, err := relax(ctx, slices.Concat(region.Conditions, w.automaton.Locations[region.Location].While))
		if err != nil {
			return search, err
		}
		// Whether an equation holds on a nonlinear set is left to the solver.
		if !hull.Empty && len(hull.Nonlinear) == 0 {
			starts[region.Location] = append(starts[region.Location], hull)
		}
	}
	search.Plausible = func(ctx context.Context, q int, f exact.Poly) (bool, error) {
		for _, hull := range starts[q] {
			if remainder, err := exact.Reduce(ctx, f, hull.Linear); err != nil || !remainder.IsZero() {
				return false, err
			}
		}
		return true, nil
	}
	return search, nil
}

// confine returns a location's flow, with the equations that its staying conditions force.
func (w *writer) confine(ctx context.Context, q int) (lemma.Confined, error) {
	field := make([]exact.Poly, w.vars)
	var inputs []int
	for _, update := range w.automaton.Locations[q].Flow {
		if field[update.Variable] = update.Value; update.Free {
			inputs = append(inputs, update.Variable)
		}
	}
	hull, err := relax(ctx, w.automaton.Locations[q].While)
	if err != nil {
		return lemma.Confined{}, err
	}
	staying := hull.Zero()
	if hull.Empty {
		staying = []exact.Poly{exact.Const(exact.Int(1))}
	}
	for i, f := range staying {
		w.clear(f)
		staying[i] = exact.Primitive(f)
	}
	return w.search().Confine(ctx, field, inputs, staying)
}

// enabling returns the state after an edge, and all that holds before it, in the variables and the values chosen.
func (w *writer) enabling(ctx context.Context, edge bridge.Edge) (images []exact.Poly, conditions []bridge.Condition, err error) {
	images = algebra.Variables(0, w.vars)
	for _, update := range edge.Reset {
		if images[update.Variable] = update.Value; update.Free {
			images[update.Variable] = exact.Var(w.vars + update.Variable)
		}
	}
	conditions = slices.Concat(edge.Guard, w.automaton.Locations[edge.From].While)
	for _, c := range w.automaton.Locations[edge.To].While {
		if c.Value, err = exact.Substitute(ctx, c.Value, images); err != nil {
			return nil, nil, err
		}
		conditions = append(conditions, c)
	}
	return images, conditions, nil
}

func relax(ctx context.Context, conditions []bridge.Condition) (realset.Hull, error) {
	var set realset.Set
	for _, c := range conditions {
		list := [...]*[]exact.Poly{bridge.Zero: &set.Zero, bridge.NonZero: &set.NonZero, bridge.Positive: &set.Positive, bridge.NonNegative: &set.NonNegative}[c.Relation]
		*list = append(*list, c.Value)
	}
	return realset.Relax(ctx, set)
}
