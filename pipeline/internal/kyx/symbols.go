package kyx

import (
	"slices"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// symbols is what is known of the names of a problem before it is translated.
type symbols struct {
	*problem
	declared map[string]*declaration
	// open is set if nothing is declared, so that any name is a variable.
	open bool
	// used has the names that the goal needs, and changed those that it assigns or lets flow.
	used, changed map[string]bool
	// modal has the formulas with a program in them.
	modal map[*formula]bool
	// pending has the definitions being surveyed, to catch one that uses itself.
	pending map[string]bool
	err     error
}

func survey(p *problem) (*symbols, error) {
	s := &symbols{
		problem: p, declared: map[string]*declaration{}, open: len(p.declarations) == 0,
		used: map[string]bool{}, changed: map[string]bool{}, modal: map[*formula]bool{}, pending: map[string]bool{},
	}
	for _, d := range p.declarations {
		if s.declared[d.name.text] != nil {
			return nil, d.name.Errorf("%s is declared twice", d.name.text)
		}
		s.declared[d.name.text] = d
	}
	s.formula(p.goal)
	return s, s.err
}

// imported reports whether a name that is not declared comes from the standard library.
func (s *symbols) imported(name string) bool {
	return s.declared[name] == nil && (slices.Contains(s.imports, name) || slices.Contains(s.imports, "*"))
}

func (s *symbols) use(at source.Span, name string, couldBeVariable bool) {
	d := s.declared[name]
	switch {
	case s.err != nil:
	case s.pending[name]:
		s.err = at.Errorf("%s is defined in terms of itself", name)
	case len(s.pending) > source.Nesting.Max:
		s.err = source.Nesting.Exceeded(at)
	case d == nil && s.open && couldBeVariable && (!s.imported(name) || libraryConstants[name] == nil):
		d = &declaration{name: token{Span: at, kind: word, text: name}, sort: "Real", isVariable: true}
		s.declared[name], s.declarations, s.used[name] = d, append(s.declarations, d), true
	case d == nil || s.used[name]:
		s.used[name] = true
	default:
		s.used[name], s.pending[name] = true, true
		s.term(d.term)
		s.formula(d.formula)
		s.program(d.program)
		delete(s.pending, name)
	}
}

func (s *symbols) term(n *expr.Node) {
	for part := range n.All() {
		if part.Kind == expr.Name {
			s.use(part.Span, part.Text, len(part.Args) == 0)
		}
	}
}

func (s *symbols) formula(f *formula) {
	if f == nil {
		return
	}
	modal := f.program != nil
	s.program(f.program)
	switch f.kind {
	case comparison:
		s.term(f.term)
	case predicate:
		s.use(f.Span, f.term.Text, false)
		s.term(&expr.Node{Args: f.term.Args})
		d := s.declared[f.term.Text]
		modal = d != nil && s.modal[d.formula]
	}
	for _, part := range f.parts {
		s.formula(part)
		modal = modal || s.modal[part]
	}
	if modal {
		s.modal[f] = true
	}
}

func (s *symbols) program(p *program) {
	if p == nil {
		return
	}
	if p.kind == call {
		s.use(p.Span, p.name, false)
	}
	for _, u := range p.updates {
		s.use(u.variable.Span, u.variable.text, true)
		s.changed[u.variable.text] = true
		s.term(u.value)
	}
	s.formula(p.condition)
	for _, part := range p.parts {
		s.program(part)
	}
}
