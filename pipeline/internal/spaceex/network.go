package spaceex

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// An instance is a copy of a component, with a symbol for each of its parameters.
type instance struct {
	*component
	path    string
	parent  *instance
	symbols map[string]*symbol
}

func (in *instance) qualify(name string) string {
	if in.path == "" {
		return name
	}
	return in.path + "." + name
}

// chooseRoot returns the component that the configuration names, or else the only one that nothing binds.
func (r *reader) chooseRoot(document *element, system *source.File) (*element, error) {
	bound := map[string]bool{}
	for _, e := range document.all("component") {
		id, err := e.required("id")
		if err != nil {
			return nil, err
		}
		if r.elements[id] != nil {
			return nil, e.Errorf("there are two components with the id %s", id)
		}
		r.elements[id] = e
		for _, bind := range e.all("bind") {
			bound[bind.attribute("component")] = bound[bind.attribute("component")] || bind.attribute("component") != id
		}
	}
	roots := slices.DeleteFunc(slices.Sorted(maps.Keys(r.elements)), func(id string) bool { return bound[id] })
	switch {
	case len(r.elements) == 0:
		return nil, document.Errorf("the model has no component")
	case len(roots) == 0: // they bind each other, which instantiation reports
		roots = []string{document.all("component")[0].attribute("id")}
	}
	fix := "set system, in the .cfg file, to one of " + model.List(roots)
	if system == nil {
		if len(roots) > 1 {
			return nil, source.WithFix(document.Errorf("several components could be the root"), "%s", fix)
		}
		return r.elements[roots[0]], nil
	}
	id := strings.TrimSpace(system.Text)
	if r.elements[id] != nil {
		return r.elements[id], nil
	}
	if len(roots) > 1 {
		return nil, source.Suggest(system.At(0).Errorf("there is no component %s", source.Brief(id)), id, roots, fix)
	}
	r.Warn("there is no component %s, so the system is taken to be %s", source.Brief(id), roots[0])
	return r.elements[roots[0]], nil
}

// instantiate adds an instance of a component, and all that it binds. The root has no bind or parent.
func (r *reader) instantiate(e, bind *element, parent *instance) error {
	c, err := r.component(e)
	if err != nil {
		return err
	}
	in := &instance{component: c, parent: parent, symbols: map[string]*symbol{}}
	if parent != nil {
		if err := r.admit(in, bind); err != nil {
			return err
		}
		if err := r.applyMaps(in, bind); err != nil {
			return err
		}
	}
	r.declare(in)
	if len(c.locations) > 0 {
		return r.addBase(in)
	}
	for _, child := range c.binds {
		id := child.attribute("component")
		if r.elements[id] == nil {
			return source.Suggest(child.Errorf("there is no component %q to bind", source.Brief(id)), id, slices.Sorted(maps.Keys(r.elements)), "")
		}
		if err := r.instantiate(r.elements[id], child, in); err != nil {
			return err
		}
	}
	return nil
}

// admit names a new instance, and checks it against the limits.
func (r *reader) admit(in *instance, bind *element) error {
	depth := 0
	for above := in.parent; above != nil; above = above.parent {
		if depth++; above.component == in.component {
			return bind.Errorf("past the limit on network expansion: component %s binds itself, through %s",
				in.id, in.parent.qualify(bind.attribute("as")))
		}
	}
	name, err := bind.required("as")
	if err != nil {
		return err
	}
	if in.path = in.parent.qualify(name); r.paths[in.path] {
		return bind.Errorf("there are two instances named %s", in.path)
	}
	r.paths[in.path] = true
	r.expanded += in.End - in.Start + len(in.path)*(1+len(in.params))
	return cmp.Or(source.Nesting.Check(bind, depth), source.Instances.Check(bind, len(r.paths)), source.NetworkSize.Check(bind, r.expanded), r.ctx.Err())
}

func (r *reader) applyMaps(in *instance, bind *element) error {
	params := map[string]param{}
	for _, p := range in.params {
		params[p.name] = p
	}
	for _, m := range bind.all("map") {
		key := m.attribute("key")
		p, ok := params[key]
		if !ok {
			return source.Suggest(m.Errorf("component %s has no parameter %q to map", in.id, source.Brief(key)), key, slices.Sorted(maps.Keys(params)), "")
		}
		if in.symbols[key] != nil {
			return m.Errorf("%s is mapped twice", key)
		}
		s, err := r.mapTarget(in, p, m.text())
		if err != nil {
			return err
		}
		if s.label != p.label {
			return m.Errorf("this map joins a label and a number: %s and %s", key, s.path)
		}
		in.symbols[key] = s
	}
	return nil
}

// mapTarget returns the parent's symbol that some text names, or a new one for the value of the text.
func (r *reader) mapTarget(in *instance, p param, text *source.File) (*symbol, error) {
	name := strings.TrimSpace(text.Text)
	if s, ok := in.parent.symbols[name]; ok {
		return s, nil
	}
	if p.label {
		return r.undeclaredLabel(in.parent, name), nil
	}
	n, err := expr.Parse(r.ctx, text, dialect)
	if err != nil {
		return nil, err
	}
	s := r.newSymbol(in, p)
	s.mapped, s.owner = n, in.parent
	return s, nil
}

func (r *reader) undeclaredLabel(in *instance, name string) *symbol {
	r.WarnOf(in.qualify(name), "used as a label but not declared, so taken to be local")
	in.symbols[name] = r.newSymbol(in, param{name: name, label: true})
	return in.symbols[name]
}

func (r *reader) newSymbol(in *instance, p param) *symbol {
	s := &symbol{param: p, path: in.qualify(p.name), variable: -1}
	if !p.label {
		r.symbols = append(r.symbols, s)
	}
	return s
}

// declare gives the instance its own symbol for each parameter that no map has bound.
func (r *reader) declare(in *instance) {
	for _, p := range in.params {
		if in.symbols[p.name] != nil {
			continue
		}
		in.symbols[p.name] = r.newSymbol(in, p)
		if in.parent != nil && !p.local {
			r.WarnOf(in.qualify(p.name), "neither local nor mapped, so taken to be local")
		}
		if kind := p.attribute("type"); kind == "int" || kind == "bool" {
			r.Widened = true
			r.WarnOf(in.qualify(p.name), "declared "+kind+", but taken to be real")
		}
	}
}

// addBase records what an instance with locations declares, controls and assigns.
func (r *reader) addBase(in *instance) error {
	position := len(r.bases)
	r.bases = append(r.bases, in)
	for _, p := range in.params {
		s := in.symbols[p.name]
		if p.controlled {
			s.controllers = append(s.controllers, position)
		}
		if len(s.users) == 0 || s.users[len(s.users)-1] != position {
			s.users = append(s.users, position)
		}
	}
	for _, l := range in.locations {
		for _, conjunct := range l.flow {
			in.forPrimed(conjunct, func(s *symbol) { s.flowing = true })
		}
		for _, t := range l.transitions {
			if t.label != "" && in.symbols[t.label] == nil {
				r.undeclaredLabel(in, t.label).users = []int{position}
			}
			if t.label != "" && !in.symbols[t.label].label {
				return t.Errorf("the label of this transition, %s, is declared as a number", t.label)
			}
			in.markAssigned(t)
		}
	}
	return nil
}
