package spaceex

import (
	"slices"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A component is a template: a base one has locations, and a network has binds.
type component struct {
	*element
	id        string
	params    []param
	locations []*location
	binds     []*element
}

type param struct {
	*element
	name                               string
	label, local, constant, controlled bool
}

// A location and its transitions hold their predicates as lists of conjuncts.
type location struct {
	*element
	name            string
	invariant, flow []*expr.Node
	transitions     []*transition
}

type transition struct {
	*element
	target            int
	label             string
	guard, assignment []*expr.Node
}

var dialect = expr.Dialect{Logic: true, SpaceEx: true}

// component parses a component when it is first needed, so that a fault in an unused one does no harm.
func (r *reader) component(e *element) (*component, error) {
	if c, ok := r.parsed[e]; ok {
		return c, nil
	}
	c := &component{element: e, id: e.attribute("id"), binds: e.all("bind")}
	r.parsed[e] = c
	if err := c.readParams(); err != nil {
		return nil, err
	}
	ids, err := r.readLocations(c)
	if err != nil {
		return nil, err
	}
	if len(c.locations) > 0 && len(c.binds) > 0 {
		return nil, e.Errorf("component %s has both locations and binds", c.id)
	}
	for _, child := range e.all("transition") {
		if err := r.readTransition(c, child, ids); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *component) readParams() error {
	seen := map[string]bool{}
	for _, e := range c.all("param") {
		name, err := e.required("name")
		if err != nil {
			return err
		}
		kind := e.attribute("type")
		switch {
		case seen[name]:
			return e.Errorf("component %s declares %s twice", c.id, name)
		case !slices.Contains([]string{"", "real", "int", "bool", "label"}, kind):
			return e.Errorf("%s has the unsupported type %s", name, kind)
		case !slices.Contains([]string{"", "any", "const", "explicit"}, e.attribute("dynamics")):
			return e.Errorf("%s has the unsupported dynamics %s", name, e.attribute("dynamics"))
		case strings.TrimPrefix(e.attribute("d1"), "1")+strings.TrimPrefix(e.attribute("d2"), "1") != "":
			return source.WithFix(e.Errorf("%s is a vector or a matrix, which is not supported", name), "declare each entry by itself")
		}
		seen[name] = true
		c.params = append(c.params, param{
			element: e, name: name, label: kind == "label", local: e.flag("local", false),
			constant: e.attribute("dynamics") == "const", controlled: e.flag("controlled", true),
		})
	}
	return nil
}

// readLocations returns the position of each location's id.
func (r *reader) readLocations(c *component) (map[string]int, error) {
	ids := map[string]int{}
	for i, e := range c.all("location") {
		id, err := e.required("id")
		if err != nil {
			return nil, err
		}
		if _, ok := ids[id]; ok {
			return nil, e.Errorf("component %s has two locations with the id %s", c.id, id)
		}
		ids[id] = i
		l := &location{element: e, name: e.attribute("name")}
		if l.name == "" {
			l.name = "loc" + id
		}
		if l.invariant, err = r.conjuncts(e, "invariant"); err != nil {
			return nil, source.Within("the invariant of location "+l.name, err)
		}
		if l.flow, err = r.conjuncts(e, "flow"); err != nil {
			return nil, source.Within("the flow of location "+l.name, err)
		}
		c.locations = append(c.locations, l)
	}
	return ids, nil
}

func (r *reader) readTransition(c *component, e *element, ids map[string]int) (err error) {
	for _, end := range []string{"source", "target"} {
		if _, ok := ids[e.attribute(end)]; !ok {
			return e.Errorf("the %s of this transition, %q, is not the id of a location of %s", end, e.attribute(end), c.id)
		}
	}
	t := &transition{element: e, target: ids[e.attribute("target")]}
	for _, label := range e.all("label") {
		t.label = strings.TrimSpace(label.text().Text)
	}
	if t.guard, err = r.conjuncts(e, "guard"); err != nil {
		return err
	}
	if t.assignment, err = r.conjuncts(e, "assignment"); err != nil {
		return err
	}
	for _, n := range t.assignment {
		if n.Kind == expr.Comparison && (n.Text == ":=" || n.Text == "=") {
			if n.Args[0].Kind == expr.Name && (n.Text == ":=" || !hasPrime(n)) {
				n.Args[0].Kind = expr.Primed // x := e means x' == e, whatever primes e has
			}
			n.Text = "="
		}
	}
	if priority := e.attribute("priority"); e.flag("asap", false) || e.flag("timedriven", false) || priority != "" && priority != "1" {
		r.Widen("the urgency and priority of transitions in %s are ignored", c.id)
	}
	from := c.locations[ids[e.attribute("source")]]
	from.transitions = append(from.transitions, t)
	return nil
}

// conjuncts parses the children of e with a given name.
func (r *reader) conjuncts(e *element, name string) ([]*expr.Node, error) {
	var all []*expr.Node
	d := dialect
	d.Assigning = name == "assignment"
	for _, child := range e.all(name) {
		more, err := r.predicate(child.text(), d)
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, nil
}

// predicate returns the conjuncts of some text, which may be absent or blank.
func (r *reader) predicate(text *source.File, d expr.Dialect) ([]*expr.Node, error) {
	if text == nil || strings.TrimSpace(text.Text) == "" {
		return nil, nil
	}
	n, err := expr.Parse(r.ctx, text, d)
	return n.Conjuncts(), err
}

func hasPrime(n *expr.Node) bool {
	for inner := range n.All() {
		if inner.Kind == expr.Primed {
			return true
		}
	}
	return false
}
