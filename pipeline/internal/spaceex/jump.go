package spaceex

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
)

// addEdges composes the guards and assignments of each jump from a product.
func (r *reader) addEdges(p *product) error {
	for _, j := range p.jumps {
		parts := make([]*predicates, len(j.moves))
		guards := make([][][]bridge.Condition, len(j.moves))
		for i, m := range j.moves {
			in := r.bases[m.base]
			var err error
			if parts[i], err = r.transitionPredicates(in, in.locations[p.locations[m.base]], m.transition); err != nil {
				return err
			}
			guards[i] = parts[i].cases
		}
		rel, err := r.solveRelation(parts, false)
		if err == nil && !rel.impossible {
			r.warnOfDisputes(j, parts, rel)
			err = r.addJump(p, j, rel, guards)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// warnOfDisputes finds the variables that one instance assigns while another keeps
// them. SpaceEx demands both; the assignment alone is what most authors mean, and is wider.
func (r *reader) warnOfDisputes(j jump, parts []*predicates, rel relation) {
	for _, v := range slices.Sorted(maps.Keys(rel.origins)) {
		controllers := r.variables[v].controllers
		controlled, kept := false, false
		for i, m := range j.moves {
			if slices.Contains(controllers, m.base) {
				controlled, kept = true, kept || parts[i].origins[v] == nil
			}
		}
		// An instance that sits out keeps only what no moving one controls.
		if (kept || !controlled && len(controllers) > 0) && !rel.values[v].Equal(exact.Var(v)) {
			r.Widened = true
			r.WarnOf(r.Automaton.Ring.Variables[v], disputed)
		}
	}
}

const disputed = `assigned in a jump in which another component controls it and so would keep it; the assignment is taken to win ` +
	`(declare controlled="false" in the other)`

// addJump adds an edge for each way to take one case of every guard.
func (r *reader) addJump(from *product, j jump, rel relation, guards [][][]bridge.Condition) error {
	reset, err := r.reset(from, j.target, rel)
	if err != nil {
		return err
	}
	at := j.moves[0]
	for cases := range combinations(guards) {
		guard, err := r.substituted(slices.Concat(slices.Concat(cases...), rel.residue, rel.bounds), from.outputs)
		if err != nil {
			return err
		}
		if guard, possible := expr.Simplify(guard); possible {
			err = r.AddEdge(at, bridge.Edge{From: from.index, To: j.target.index, Guard: guard, Reset: reset})
		} else {
			err = r.Spend(at, repeatCost)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) reset(from, to *product, rel relation) ([]bridge.Update, error) {
	if err := r.Rewrite(r.file, rel.values, from.outputs); err != nil {
		return nil, err
	}
	free := r.freeInJump(to, rel)
	// An output of the target takes the value that its definition has after the jump.
	outputs := model.Definitions{}
	for v, definition := range to.outputs {
		if _, assigned := rel.values[v]; assigned {
			continue
		}
		if free[v] = slices.ContainsFunc(exact.Variables(definition), func(w int) bool { return w >= len(free) || free[w] }); !free[v] {
			outputs[v] = definition
		}
	}
	if err := r.Rewrite(r.file, outputs, rel.values); err != nil {
		return nil, err
	}
	maps.Copy(rel.values, outputs)
	var reset []bridge.Update
	for v := range r.variables {
		if value, ok := rel.values[v]; free[v] || ok && !value.Equal(exact.Var(v)) {
			reset = append(reset, bridge.Update{Variable: v, Value: value, Free: free[v]})
		}
	}
	return reset, nil
}

// freeInJump returns the variables to which a jump may give any value.
func (r *reader) freeInJump(to *product, rel relation) []bool {
	free := make([]bool, len(r.variables))
	for v, s := range r.variables {
		_, output := to.outputs[v]
		switch {
		case output:
		case rel.loose[v]:
			free[v] = true
			r.noteFree(boundedReset, v)
		case rel.origins[v] == nil && len(s.controllers) == 0 && !s.constant:
			if free[v] = true; !to.free[v] {
				r.noteFree(uncontrolled, v)
			}
		}
	}
	return free
}

func (r *reader) substituted(conditions []bridge.Condition, d model.Definitions) ([]bridge.Condition, error) {
	result := slices.Clone(conditions)
	for i, c := range result {
		var err error
		if result[i].Value, err = r.Compose(r.file, c.Value, d); err != nil {
			return nil, err
		}
	}
	return result, nil
}
