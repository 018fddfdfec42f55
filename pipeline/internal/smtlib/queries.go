package smtlib

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// premises are polynomials that vanish, each with the term that stands for it.
type premises struct {
	*certifier
	terms []string
}

// premises collects the equations of a location and those among some conditions.
func (w *writer) premises(at location, conditions []bridge.Condition) premises {
	generators := slices.Clone(at.equations)
	var terms []string
	for i := range generators {
		terms = append(terms, at.equation(i, w.variables))
	}
	for _, c := range conditions {
		if c.Relation == bridge.Zero {
			g := exact.Scale(c.Value, w.clear(c.Value))
			generators, terms = append(generators, g), append(terms, w.poly(g))
		}
	}
	return premises{newCertifier(generators), terms}
}

// mismatch says that f, which term stands for, is not the best combination of the premises.
func (w *writer) mismatch(ctx context.Context, p premises, f exact.Poly, term string) (formula string, member bool, err error) {
	cofactors, member, err := p.express(ctx, f)
	if err != nil {
		return "", false, err
	}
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
			p := w.premises(location{}, conditions)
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
	for i, at := range w.locations {
		mode := w.automaton.Locations[i]
		p := w.premises(at, mode.While)
		var moving []bridge.Update
		for _, update := range mode.Flow {
			if !update.Free {
				moving = append(moving, update)
				continue
			}
			title := fmt.Sprintf("Input %s at %s", w.result.Ring.Variables[update.Variable], at.name)
			slide := bridge.Update{Variable: update.Variable, Value: exact.Const(exact.Int(1))}
			// An input may jump, so the staying conditions need not hold on the way.
			if err := w.flow(ctx, title, at, w.premises(at, nil), []bridge.Update{slide}); err != nil {
				return err
			}
		}
		if err := w.flow(ctx, "Flow at "+at.name, at, p, moving); err != nil {
			return err
		}
	}
	return nil
}

// flow asks whether a derivative, written by the chain rule, can differ from its combination.
func (w *writer) flow(ctx context.Context, title string, at location, p premises, rates []bridge.Update) error {
	values := make([]exact.Poly, len(rates))
	for i, rate := range rates {
		values[i] = rate.Value
	}
	scale := w.clear(values...)
	if !scale.IsOne() {
		title += ", with every rate multiplied by " + w.result.Ring.Format(exact.Const(scale))
	}
	var mismatches []string
	for _, f := range at.equations {
		var derivative exact.Poly
		var terms []string
		for _, rate := range rates {
			if slope, speed := exact.Derivative(f, rate.Variable), exact.Scale(rate.Value, scale); !slope.IsZero() && !speed.IsZero() {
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
	images, after := make([]exact.Poly, w.vars), slices.Clone(w.variables)
	for v := range images {
		images[v] = exact.Var(v)
	}
	for _, update := range edge.Reset {
		if images[update.Variable] = update.Value; update.Free {
			images[update.Variable] = exact.Var(w.vars + update.Variable)
		}
		after[update.Variable] = w.poly(images[update.Variable])
	}
	conditions := slices.Concat(edge.Guard, w.automaton.Locations[edge.From].While)
	for _, c := range w.automaton.Locations[edge.To].While {
		before, err := exact.Substitute(ctx, c.Value, images)
		if err != nil {
			return nil, err
		}
		conditions = append(conditions, bridge.Condition{Value: before, Relation: c.Relation})
	}
	p := w.premises(from, conditions)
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
	return slices.Concat([]string{from.holds(w.variables)}, w.conditions(conditions), assertions), nil
}
