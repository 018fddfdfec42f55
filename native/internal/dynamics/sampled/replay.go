package sampled

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// slotWork is what lifting costs for each coefficient of each image.
const slotWork = 1000

// allRelations returns the relations of each location.
func (m *machine) allRelations(ctx context.Context) ([][]modpoly.Poly, error) {
	all := make([][]modpoly.Poly, len(m.Locations))
	for q := range all {
		var err error
		if all[q], err = m.relations(ctx, q); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// replay makes the steps of a plan.
func (m *machine) replay(ctx context.Context, plan []*step) (err error) {
	for i := 0; i < len(plan) && err == nil; i++ {
		if plan[i].kind == cut {
			err = m.cut(ctx, plan[i])
		} else {
			_, err = m.record(ctx, plan[i])
		}
	}
	return err
}

// usefulPlan returns the plan without the cuts that none of its steps comes from.
func (m *machine) usefulPlan() []*step {
	used := map[*step]bool{}
	for _, s := range m.plan {
		for s = s.after; s != nil && !used[s]; s = s.after {
			used[s] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(m.plan), func(s *step) bool { return s.kind == cut && !used[s] })
}

// lift returns the exact relations, by location, that accept takes. At other points only
// the monomials that occur in them are sampled, by the few steps that those need.
func (m *machine) lift(ctx context.Context, relations [][]modpoly.Poly, accept func([][]exact.Poly) (bool, error)) ([][]exact.Poly, error) {
	plan, occurring := m.usefulPlan(), slices.Clone(relations)
	for _, s := range plan {
		occurring[s.location] = slices.Concat(occurring[s.location], m.cutBy[s])
	}
	few := make([]*columns, len(occurring))
	for q := range few {
		few[q] = newColumns(m.Vars, support(occurring[q]))
	}
	rehearsal := newMachine(m.model, m.budget, m.point, m.known, few)
	if err := rehearsal.replay(ctx, plan); err != nil {
		return nil, err
	}
	plan = rehearsal.usefulPlan()
	image := func(ctx context.Context, point lift.Point) ([]modpoly.Poly, error) {
		other := newMachine(m.model, m.budget, point, m.known, few)
		if err := other.replay(ctx, plan); err != nil {
			return nil, err
		}
		found, err := other.allRelations(ctx)
		if err != nil {
			return nil, err
		}
		if !slices.EqualFunc(found, relations, func(a, b []modpoly.Poly) bool { return len(a) == len(b) }) {
			return nil, lift.ErrUnlucky
		}
		flat, slots := slices.Concat(found...), 0
		for _, f := range flat {
			slots += f.Len()
		}
		return flat, m.budget.Spend(slotWork * float64(slots+len(point.Params)))
	}
	split := func(flat []exact.Poly) [][]exact.Poly {
		parts := make([][]exact.Poly, len(relations))
		for q, list := range relations {
			parts[q], flat = flat[:len(list):len(list)], flat[len(list):]
		}
		return parts
	}
	flat, err := lift.Polys(ctx, m.Domain, m.Vars, m.point, slices.Concat(relations...), image,
		func(flat []exact.Poly) (bool, error) { return accept(split(flat)) })
	if err != nil {
		// A spent budget is no matter of luck, whatever the lifting made of it.
		if spent := m.budget.Spend(0); spent != nil && errors.Is(err, lift.ErrUnlucky) {
			return nil, spent
		}
		return nil, err
	}
	return split(flat), nil
}
