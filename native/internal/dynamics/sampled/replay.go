package sampled

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// slotWork is what lifting costs for each coefficient of each image.
	slotWork = 1000
	// reproduceWork bounds an attempt to find given equations on runs.
	reproduceWork = 300_000_000
)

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

// An Image gives the same lists of relations at any point.
type Image func(context.Context, lift.Point) ([][]modpoly.Poly, error)

// Reproduce returns some bases mod p of a system's equations, with their tails reduced, and a way to
// find those at other points by sampling just their monomials. The image is nil if runs do not give them.
func Reproduce(ctx context.Context, s *system.System, point lift.Point, bases [][]modpoly.Poly) ([][]modpoly.Poly, Image, error) {
	r, reduced, all := modpoly.Ring{Field: point.Field, Vars: s.Vars}, make([][]modpoly.Poly, len(bases)), make([]*columns, len(bases))
	m := newModel(s)
	for q, basis := range bases {
		for _, f := range basis {
			reduced[q] = append(reduced[q], modpoly.Poly{Coeffs: f.Coeffs[1:], Exps: f.Exps[s.Vars:]})
		}
		tails, err := groebner.NormalForms(ctx, r, basis, reduced[q])
		if err != nil {
			return nil, nil, err
		}
		for i, f := range basis {
			reduced[q][i] = r.Add(r.Sub(f, reduced[q][i]), tails[i])
		}
		// The variables lead the runs through locations that have no equations.
		linear, err := standard(m.bound[q], 1, nil)
		if err != nil {
			return nil, nil, err
		}
		all[q] = newColumns(s.Vars, append(linear, support(reduced[q])...))
	}
	e := newExplorer(newMachine(m, budget.New(reproduceWork), point, make([][]exact.Poly, len(bases)), all))
	err := e.explore(ctx)
	var found [][]modpoly.Poly
	if err == nil {
		found, err = e.allRelations(ctx)
	}
	if err != nil || !slices.EqualFunc(found, reduced, func(a, b []modpoly.Poly) bool { return slices.EqualFunc(a, b, modpoly.Poly.Equal) }) {
		return nil, nil, ctx.Err()
	}
	e.budget = budget.New(budget.Unlimited)
	image, err := e.image(ctx, found)
	return reduced, image, err
}

// image returns the way to find the machine's relations at other points. There only the
// monomials that occur in them are sampled, by the few steps that those need.
func (m *machine) image(ctx context.Context, relations [][]modpoly.Poly) (Image, error) {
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
	return func(ctx context.Context, point lift.Point) ([][]modpoly.Poly, error) {
		other := newMachine(m.model, m.budget, point, m.known, few)
		if err := other.replay(ctx, plan); err != nil {
			return nil, err
		}
		return other.allRelations(ctx)
	}, nil
}

// lift returns the exact relations, by location, that accept takes.
func (m *machine) lift(ctx context.Context, relations [][]modpoly.Poly, accept func([][]exact.Poly) (bool, error)) ([][]exact.Poly, error) {
	elsewhere, err := m.image(ctx, relations)
	if err != nil {
		return nil, err
	}
	image := func(ctx context.Context, point lift.Point) ([]modpoly.Poly, error) {
		found, err := elsewhere(ctx, point)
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
