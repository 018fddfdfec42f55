package spaceex

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
)

// A relation is a solved flow or assignment.
type relation struct {
	// values has the derivative or new value of each variable that the equalities decide.
	values model.Definitions
	// loose has the variables that are mentioned but not decided.
	loose map[int]bool
	// residue is what the equalities say of the unprimed variables.
	residue []bridge.Condition
	// bounds limit the inputs that values has, if any.
	bounds  []bridge.Condition
	origins map[int]*expr.Node
	// impossible is set if some part is false.
	impossible bool
}

// solveRelation conjoins the flows or assignments of some parts, and solves them for the primed variables.
func (r *reader) solveRelation(parts []*predicates, flow bool) (relation, error) {
	rel := relation{values: model.Definitions{}, loose: map[int]bool{}, origins: map[int]*expr.Node{}}
	var conditions []bridge.Condition
	for _, p := range parts {
		conditions = append(conditions, p.relation...)
		rel.impossible = rel.impossible || p.impossible
		maps.Copy(rel.origins, p.origins)
	}
	solved, rest, err := r.Solve(r.file, conditions, func(v int) int { return v / primes })
	if err != nil {
		return rel, err
	}
	for v := range rel.origins {
		if value, ok := solved[primes+v]; ok && !hasPrimed(value) {
			rel.values[v] = value
		} else {
			rel.loose[v] = true
		}
	}
	others := slices.DeleteFunc(conditions, func(c bridge.Condition) bool { return c.Relation == bridge.Zero })
	bounded := len(others) > 0
	for _, f := range rest {
		if hasPrimed(f) {
			others = append(others, bridge.Condition{Value: f})
		} else if !f.IsZero() {
			rel.residue = append(rel.residue, bridge.Condition{Value: f})
		}
	}
	if !bounded {
		return rel, nil
	}
	kept, err := r.keepBounds(&rel, solved, others, flow)
	if !kept {
		r.Widen("the bounds on derivatives and on new values are dropped")
	}
	return rel, err
}

// addLocation composes the invariants and flows of a product.
func (r *reader) addLocation(p *product) error {
	location := bridge.Location{Name: r.name(p)}
	parts := make([]*predicates, len(r.bases))
	for base, in := range r.bases {
		var err error
		if parts[base], err = r.locationPredicates(in, in.locations[p.locations[base]]); err != nil {
			return err
		}
		location.While = append(location.While, parts[base].cases[0]...)
	}
	rel, err := r.solveRelation(parts, true)
	if err != nil {
		return err
	}
	if len(rel.residue) > 0 && !rel.impossible {
		r.Widen("location %s has flows that disagree; the first for each variable is used", location.Name)
	}
	if err := r.findOutputs(p, rel, location.While); err != nil {
		return err
	}
	if p.free = make([]bool, len(r.variables)); !rel.impossible {
		location.While = append(location.While, rel.bounds...)
		if location.Flow, err = r.flow(p, rel); err != nil {
			return err
		}
	}
	_, err = r.AddLocation(r.file, location)
	return err
}

// findOutputs solves the invariant for the variables of which the flow says nothing.
// Where time cannot pass that would be every variable, so there it takes only those
// that no flow of the model mentions.
func (r *reader) findOutputs(p *product, rel relation, invariant []bridge.Condition) (err error) {
	p.outputs, _, err = r.Solve(r.file, invariant, func(v int) int {
		if v >= len(r.variables) { // an input for an unknown term
			return 0
		}
		if s := r.variables[v]; s.constant || rel.origins[v] != nil || rel.impossible && s.flowing {
			return 0
		}
		return 1
	})
	for _, v := range p.outputs.Variables() {
		if !slices.Contains(r.Outputs, v) {
			r.Outputs = append(r.Outputs, v)
		}
	}
	return err
}

// flow gives every variable a derivative or leaves it free. Outputs are replaced
// by their definitions, and follow them.
func (r *reader) flow(p *product, rel relation) ([]bridge.Update, error) {
	if err := r.Rewrite(r.file, rel.values, p.outputs); err != nil {
		return nil, err
	}
	for v, s := range r.variables {
		_, decided := rel.values[v]
		_, output := p.outputs[v]
		switch {
		case decided || output || s.constant:
		case rel.loose[v]:
			p.free[v] = true
			r.noteFree(boundedDerivative, v)
		default:
			p.free[v] = true
			r.noteFree(noFlow, v)
		}
	}
	for _, v := range p.outputs.Variables() {
		if err := r.differentiate(p, rel, v); err != nil {
			return nil, err
		}
	}
	var flow []bridge.Update
	for v := range r.variables {
		if u := (bridge.Update{Variable: v, Value: rel.values[v], Free: p.free[v]}); u.Free || !u.Value.IsZero() {
			flow = append(flow, u)
		}
	}
	return flow, nil
}

// differentiate gives an output the derivative of its definition, by the chain rule.
func (r *reader) differentiate(p *product, rel relation, output int) error {
	definition := p.outputs[output]
	read := exact.Variables(definition)
	if slices.ContainsFunc(read, func(v int) bool { return v >= len(p.free) || p.free[v] }) {
		p.free[output] = true
		r.noteFree(followsInput, output)
		return nil
	}
	var terms []exact.Term
	for _, v := range read {
		product, err := r.Multiply(r.variables[output], exact.Derivative(definition, v), rel.values[v])
		if err != nil {
			return err
		}
		terms = append(terms, exact.Terms(product)...)
	}
	rel.values[output] = exact.FromTerms(terms)
	return nil
}

// The reasons for which a variable may take any value, as warnings give them.
const (
	noFlow            = `left free wherever no flow equation is given (declare dynamics="const" for a constant)`
	boundedDerivative = "left free where the flow does not fix the derivative"
	followsInput      = "left free, but for the invariant, where it is defined from a free input"
	boundedReset      = "left free in jumps whose assignment does not fix the new value"
	uncontrolled      = "left free in every jump, because no component controls it"
)

func (r *reader) noteFree(reason string, v int) {
	r.WarnOf(r.Automaton.Ring.Variables[v], reason)
	r.Widened = r.Widened || reason == boundedDerivative || reason == boundedReset
}
