package model

import (
	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// The engine makes polynomial dynamics linear by giving monomials coordinates of
// their own. Finitely many are enough when no variable depends nonlinearly on
// itself: when, in the graph from each variable to those that its updates read,
// no cycle has an arc that comes from a term of degree two or more.

type dependencies struct {
	arcs      map[[2]int]bool
	readers   map[int][]int
	nonlinear []nonlinearUpdate
}

type nonlinearUpdate struct {
	bridge.Update
	at   source.Place
	part string
}

// Track records an update for the check on nonlinear dependence. Part names the
// flow or reset that it belongs to, as in "the flow of location fly".
func (b *Builder) Track(at source.Place, part string, update bridge.Update) {
	d := &b.dependencies
	if d.arcs == nil {
		d.arcs, d.readers = map[[2]int]bool{}, map[int][]int{}
	}
	for _, read := range exact.Variables(update.Value) {
		if arc := [2]int{update.Variable, read}; !d.arcs[arc] {
			d.arcs[arc] = true
			d.readers[read] = append(d.readers[read], update.Variable)
		}
	}
	if update.Value.Degree() > 1 {
		d.nonlinear = append(d.nonlinear, nonlinearUpdate{update, at, part})
	}
}

// dependents returns v and the variables that depend on it.
func (d *dependencies) dependents(v, variables int) []bool {
	found := make([]bool, variables)
	found[v] = true
	for queue := []int{v}; len(queue) > 0; queue = queue[1:] {
		for _, reader := range d.readers[queue[0]] {
			if !found[reader] {
				found[reader], queue = true, append(queue, reader)
			}
		}
	}
	return found
}

func (b *Builder) checkDependencies() error {
	dependents := map[int][]bool{}
	for _, update := range b.dependencies.nonlinear {
		if err := b.ctx.Err(); err != nil {
			return err
		}
		v := update.Variable
		if dependents[v] == nil {
			dependents[v] = b.dependencies.dependents(v, len(b.Automaton.Ring.Variables))
		}
		for _, term := range exact.Terms(update.Value) {
			for read := range term.Monomial.All() {
				if term.Monomial.Degree() > 1 && dependents[v][read] {
					return update.refusal(b.Automaton.Ring, term.Monomial, read)
				}
			}
		}
	}
	return nil
}

func (u nonlinearUpdate) refusal(ring exact.Ring, monomial exact.Monomial, read int) error {
	name := ring.Variables[u.Variable]
	term := source.Brief(ring.Format(exact.FromTerms([]exact.Term{{Monomial: monomial, Coeff: exact.Int(1)}})))
	err := u.at.Errorf("in %s: %s depends on itself through the nonlinear term %s", u.part, name, term)
	if read != u.Variable {
		err.Message += ", since " + ring.Variables[read] + " depends on " + name
	}
	return source.WithFix(err, "a nonlinear term may use only variables that do not depend on %s; make a constant factor a parameter", name)
}
