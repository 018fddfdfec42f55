package smtlib

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/lemma"
)

// premises are polynomials that vanish, each with the term that stands for it.
type premises struct {
	*certifier
	terms []string
}

// premises collects the equations of a location, and some more.
func (w *writer) premises(at location, more []exact.Poly) premises {
	generators := slices.Clone(at.equations)
	var terms []string
	for i := range generators {
		terms = append(terms, at.equation(i, w.variables))
	}
	for _, f := range more {
		g := exact.Scale(f, w.clear(f))
		generators, terms = append(generators, g), append(terms, w.poly(g))
	}
	return premises{newCertifier(generators), terms}
}

func equationsAmong(conditions []bridge.Condition) []exact.Poly {
	var equations []exact.Poly
	for _, c := range conditions {
		if c.Relation == bridge.Zero {
			equations = append(equations, c.Value)
		}
	}
	return equations
}

// mismatch says that f, which term stands for, is not the best combination of the premises.
func (w *writer) mismatch(ctx context.Context, p premises, f exact.Poly, term string) (formula string, member bool, err error) {
	cofactors, member, err := p.express(ctx, f)
	if err != nil {
		return "", false, err
	}
	w.open = w.open || !member
	scale := w.clear(slices.Collect(maps.Values(cofactors))...)
	var multiples []string
	for _, i := range slices.Sorted(maps.Keys(cofactors)) {
		if !cofactors[i].IsZero() {
			multiples = append(multiples, product(w.poly(exact.Scale(cofactors[i], scale)), p.terms[i]))
		}
	}
	return differ(product(w.scalar(scale), term), sum(multiples...)), member, nil
}

// assumeGeneric assumes that what the premises were divided by is not zero.
func (w *writer) assumeGeneric(p premises) {
	for _, g := range p.basis {
		w.clear(append(slices.Collect(maps.Values(g.cofactors)), exact.Monic(g.value))...)
	}
}

func (w *writer) initiation(ctx context.Context) error {
	for _, region := range w.automaton.Initial {
		at := w.locations[region.Location]
		conditions := slices.Concat(region.Conditions, w.automaton.Locations[region.Location].While)
		if slices.ContainsFunc(conditions, func(c bridge.Condition) bool { return exact.HasParams(c.Value) }) {
			// Solving the conditions shows which values of the parameters are special.
			p := w.premises(location{}, equationsAmong(conditions))
			for _, f := range at.equations {
				cofactors, member, err := p.express(ctx, f)
				if err != nil {
					return err
				}
				if w.clear(slices.Collect(maps.Values(cofactors))...); !member {
					w.assumeGeneric(p)
				}
			}
		}
		w.query("Initiation at "+at.name, append(w.conditions(conditions), call("not", at.holds(w.variables)))...)
	}
	return nil
}

func (w *writer) flows(ctx context.Context) error {
	for q, at := range w.locations {
		if len(at.equations) == 0 || len(w.automaton.Locations[q].Flow) == 0 {
			continue
		}
		confined, err := w.confine(ctx, q)
		if err != nil {
			return err
		}
		moving, err := w.staying(ctx, at, w.automaton.Locations[q].While, confined.Staying)
		if err != nil {
			return err
		}
		steps := confined.Steps(q)
		for i, u := range confined.Inputs {
			if err := w.flow(ctx, fmt.Sprintf("Input %s at %s", w.ring.Variables[u], at.name), moving, steps[i+1]); err != nil {
				return err
			}
		}
		if err := w.flow(ctx, "Flow at "+at.name, moving, steps[0]); err != nil {
			return err
		}
	}
	return nil
}

// staying asks whether the staying conditions force some equations, and those of the location
// that follow from them. It returns the location with only its other equations, since one
// of the first kind may fail on the way between two values of an input.
func (w *writer) staying(ctx context.Context, at location, conditions []bridge.Condition, forced []exact.Poly) (location, error) {
	if len(forced) == 0 {
		return at, nil
	}
	var failures, mismatches []string
	for _, f := range forced {
		failures = append(failures, differ(w.poly(f), "0"))
	}
	w.query("The equations that the staying conditions of "+at.name+" force", append(w.conditions(conditions), apply("or", "false", failures...))...)
	others := location{used: at.used}
	p := w.premises(location{}, forced)
	for i, f := range at.equations {
		if _, member, err := p.express(ctx, f); err != nil {
			return at, err
		} else if !member {
			others.equations, others.functions = append(others.equations, f), append(others.functions, at.functions[i])
			continue
		}
		mismatch, _, err := w.mismatch(ctx, p, f, at.equation(i, w.variables))
		if err != nil {
			return at, err
		}
		mismatches = append(mismatches, mismatch)
	}
	if len(mismatches) > 0 {
		w.query("The equations at "+at.name+" that follow from those", apply("or", "false", mismatches...))
	}
	return others, nil
}

// flow asks whether a derivative, written by the chain rule, can differ from its combination.
func (w *writer) flow(ctx context.Context, title string, at location, step lemma.Step) error {
	scale := w.clear(step.Field...)
	if !scale.IsOne() {
		title += ", with every rate multiplied by " + w.ring.Format(exact.Const(scale))
	}
	p := w.premises(at, step.Zero)
	var mismatches []string
	for _, f := range at.equations {
		var derivative exact.Poly
		var terms []string
		for _, v := range exact.Variables(f) {
			if slope, speed := exact.Derivative(f, v), exact.Scale(step.Field[v], scale); !speed.IsZero() {
				derivative, terms = derivative.Add(slope.Mul(speed)), append(terms, product(w.poly(slope), w.poly(speed)))
			}
		}
		if len(terms) == 0 {
			continue
		}
		mismatch, _, err := w.mismatch(ctx, p, derivative, sum(terms...))
		if err != nil {
			return err
		}
		mismatches = append(mismatches, mismatch)
	}
	if len(mismatches) > 0 {
		w.query(title, apply("or", "false", mismatches...))
	}
	return nil
}

func (w *writer) jumps(ctx context.Context) error {
	for i, edge := range w.automaton.Edges {
		from, to := w.locations[edge.From], w.locations[edge.To]
		if len(to.equations) == 0 {
			continue
		}
		assertions, err := w.jump(ctx, edge)
		if err != nil {
			return err
		}
		w.query(fmt.Sprintf("Edge %d, from %s to %s", i+1, from.name, to.name), assertions...)
	}
	return nil
}

// jump says that an edge is taken from the invariant and leaves it.
func (w *writer) jump(ctx context.Context, edge bridge.Edge) ([]string, error) {
	from, to := w.locations[edge.From], w.locations[edge.To]
	images, conditions, err := w.enabling(ctx, edge)
	if err != nil {
		return nil, err
	}
	after := slices.Clone(w.variables)
	for _, update := range edge.Reset {
		after[update.Variable] = w.poly(images[update.Variable])
	}
	p := w.premises(from, equationsAmong(conditions))
	var failures []string
	certified := true
	for i, f := range to.equations {
		before, err := exact.Substitute(ctx, f, images)
		if err != nil {
			return nil, err
		}
		failure, member, err := w.mismatch(ctx, p, before, to.equation(i, after))
		if err != nil {
			return nil, err
		}
		if !member {
			w.assumeGeneric(p)
			failure, certified = differ(to.equation(i, after), "0"), false
		}
		failures = append(failures, failure)
	}
	assertions := []string{apply("or", "false", failures...)}
	if certified {
		return assertions, nil
	}
	return slices.Concat([]string{allowed, from.holds(w.variables)}, w.conditions(conditions), assertions), nil
}
