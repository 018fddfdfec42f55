package system

// The equations of a staying condition hold all the time, and not only at the jumps.
// This file rewrites an automaton so that guards say so.
//
// An affine equation that holds an input says what that input is. While time passes
// the derivatives of the others vanish too, so the flow moves to a location of its
// own, which is entered where they do and left where the staying condition holds.

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/real/region"
	"github.com/zariski/zariski/native/internal/trace"
)

// Past this degree the derivatives of a staying condition are not followed further.
const maxStayingDegree = 2

// Confine returns an automaton whose flows and free choices keep to the equations of
// the staying conditions. Its first locations are those of a, and reach all that they
// do in a. Any that it adds come after.
func Confine(ctx context.Context, a *bridge.Automaton) (*bridge.Automaton, error) {
	if err := Validate(a); err != nil {
		return nil, err
	}
	c := confiner{*a}
	c.Locations, c.Edges = slices.Clone(a.Locations), slices.Clone(a.Edges)
	staying := make([][]exact.Poly, len(a.Locations))
	for q, location := range a.Locations {
		if len(location.While) == 0 {
			continue
		}
		var err error
		if staying[q], _, _, err = region.Relax(ctx, location.While); err != nil {
			return nil, err
		}
		if err := c.confineFlow(ctx, q, staying[q]); err != nil {
			return nil, err
		}
	}
	for e, edge := range a.Edges {
		if mentions(freeVariables(edge.Reset), staying[edge.To]...) {
			c.Edges[e].To = c.addDoor(edge.To, "_entry", nil)
		}
	}
	return &c.Automaton, nil
}

type confiner struct{ bridge.Automaton }

// addDoor adds a location with an edge into another, whose staying condition guards it.
func (c *confiner) addDoor(to int, suffix string, flow []bridge.Update) int {
	name := c.Locations[to].Name + suffix
	for slices.ContainsFunc(c.Locations, func(l bridge.Location) bool { return l.Name == name }) {
		name += "_"
	}
	c.Edges = append(c.Edges, bridge.Edge{From: len(c.Locations), To: to})
	c.Locations = append(c.Locations, bridge.Location{Name: name, Flow: flow})
	return len(c.Locations) - 1
}

func (c *confiner) confineFlow(ctx context.Context, q int, equations []exact.Poly) error {
	if len(equations) == 0 {
		return nil
	}
	vars := len(c.Ring.Variables)
	flow, err := solveInputs(ctx, vars, c.Locations[q].Flow, equations)
	if err != nil {
		return err
	}
	c.Locations[q].Flow = flow
	inputs := freeVariables(flow)
	var entering []bridge.Condition
	if !mentions(inputs, equations...) {
		var kept bool
		if entering, kept, err = whileMoving(ctx, assign(make(Map, vars), flow), inputs, equations); kept || err != nil {
			return err
		}
		// An input may change though no time passes.
		c.Locations[q].Flow = slices.DeleteFunc(slices.Clone(flow), func(u bridge.Update) bool { return !u.Free })
	} else {
		c.Locations[q].Flow = nil
	}
	trace.Route(ctx, "confined flow", "the flow of %s does not keep the equations of its staying condition", c.Locations[q].Name)
	door := c.addDoor(q, "_flow", flow)
	c.Edges = append(c.Edges, bridge.Edge{From: q, To: door, Guard: entering})
	return nil
}

// solveInputs replaces each input that affine equations determine by its value. If
// that depends on no other input, the input follows it from then on.
func solveInputs(ctx context.Context, vars int, flow []bridge.Update, equations []exact.Poly) ([]bridge.Update, error) {
	values, inputs := Identity(vars), freeVariables(flow)
	var solved []int
	for _, f := range equations {
		f, err := exact.Substitute(ctx, f, values)
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(inputs, func(u int) bool {
			slope := exact.Coefficient(f, exact.Power(u, 1))
			return !slope.IsZero() && !slope.HasParams()
		})
		if f.Degree() != 1 || i < 0 {
			continue
		}
		u, step := inputs[i], Identity(vars)
		step[u] = step[u].Sub(exact.Scale(f, exact.Coefficient(f, exact.Power(u, 1)).Inv()))
		inputs, solved = slices.Delete(inputs, i, i+1), append(solved, u)
		for _, v := range solved {
			if values[v], err = exact.Substitute(ctx, values[v], step); err != nil {
				return nil, err
			}
		}
	}
	flow = slices.Clone(flow)
	for i := range flow {
		var err error
		if flow[i].Value, err = exact.Substitute(ctx, flow[i].Value, values); err != nil {
			return nil, err
		}
	}
	velocity := assign(make(Map, vars), flow)
	for i, update := range flow {
		if u := update.Variable; slices.Contains(solved, u) && !mentions(inputs, values[u]) {
			derivative, err := velocity.Derive(ctx, values[u])
			if err != nil {
				return nil, err
			}
			flow[i] = bridge.Update{Variable: u, Value: derivative}
		}
	}
	return flow, nil
}

// whileMoving returns derivatives of some equations, which vanish at the start of any
// stretch of time for which those do, or reports that the flow keeps the equations. A
// derivative that holds an input need not be continuous, and is left out.
func whileMoving(ctx context.Context, velocity Map, inputs []int, equations []exact.Poly) (conditions []bridge.Condition, kept bool, err error) {
	kept = true
	for basis, newest := equations, equations; len(newest) > 0; {
		if basis, err = ideal.Basis(ctx, len(velocity), slices.Concat(basis, newest)); err != nil {
			return nil, false, err
		}
		var next []exact.Poly
		for _, f := range newest {
			if f, err = velocity.Derive(ctx, f); err != nil {
				return nil, false, err
			}
			implied, err := ideal.Contains(ctx, basis, f)
			if err != nil {
				return nil, false, err
			}
			if kept = kept && implied; implied || mentions(inputs, f) {
				continue
			}
			conditions = append(conditions, bridge.Condition{Value: f})
			if f.Degree() <= maxStayingDegree {
				next = append(next, f)
			}
		}
		newest = next
	}
	return conditions, kept, nil
}

// mentions reports whether one of some variables occurs in any of fs.
func mentions(variables []int, fs ...exact.Poly) bool {
	return slices.ContainsFunc(exact.Variables(fs...), func(v int) bool { return slices.Contains(variables, v) })
}
