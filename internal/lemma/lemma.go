// Package lemma strengthens true equations until they are inductive.
//
// The equations up to a degree, or among some variables, may rest on others. What an
// equation needs is that its derivative vanishes in its own location, and that its
// value after an edge vanishes before it. So these are added, unless they follow
// already. The ideals only grow, hence the search ends. Without guards, all that it adds
// to true equations is true. Nothing rests on it: an algebra system or an SMT solver
// checks what it finds.
package lemma

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/chart"
	"github.com/zariski/zariski/internal/exact"
)

// A Step is a flow, or a jump between two locations.
type Step struct {
	From, To int
	// Field is a flow's vector field. If it is nil, Images gives the state after a jump,
	// with further variables for its free choices.
	Field, Images []exact.Poly
	// Zero and NonZero are what is known to hold before the step.
	Zero, NonZero []exact.Poly
}

// A Search knows how equations are carried along the steps of an automaton.
type Search struct {
	Variables int
	Steps     []Step
	// Basis returns a Gröbner basis.
	Basis func(ctx context.Context, generators []exact.Poly) ([]exact.Poly, error)
	// Plausible, unless nil, rejects equations that are known to be false at a location.
	Plausible func(ctx context.Context, location int, f exact.Poly) (bool, error)
}

// Strengthen returns the equations to add at each location, or nil if an implausible one is needed.
func (s Search) Strengthen(ctx context.Context, equations [][]exact.Poly) ([][]exact.Poly, error) {
	added, err := s.strengthen(ctx, equations, false)
	if added == nil && err == nil && slices.ContainsFunc(s.Steps, func(step Step) bool { return len(step.NonZero) > 0 }) {
		return s.strengthen(ctx, equations, true)
	}
	return added, err
}

// strengthen works in rounds. If weak is set, it asks only that an equation holds where the guards are not zero.
func (s Search) strengthen(ctx context.Context, equations [][]exact.Poly, weak bool) ([][]exact.Poly, error) {
	added := make([][]exact.Poly, len(equations))
	known := make([]premises, len(equations))
	for q := range known {
		known[q] = premises{search: &s, generators: slices.Clone(equations[q])}
	}
	for fresh := equations; len(slices.Concat(fresh...)) > 0; {
		next := make([][]exact.Poly, len(equations))
		for _, step := range s.Steps {
			needed, err := s.needed(ctx, step, fresh[step.To], &known[step.From], weak)
			if err != nil {
				return nil, err
			}
			next[step.From] = append(next[step.From], needed...)
		}
		for q, needed := range next {
			if next[q] = independent(needed); len(needed) == 0 {
				continue
			}
			for _, f := range next[q] {
				if s.Plausible == nil {
					break
				}
				if plausible, err := s.Plausible(ctx, q, f); !plausible {
					return nil, err
				}
			}
			added[q] = append(added[q], next[q]...)
			known[q] = premises{search: &s, generators: slices.Concat(known[q].generators, next[q])}
		}
		fresh = next
	}
	return added, nil
}

// needed returns what must vanish before a step, beyond what is known, for some equations to hold after it.
func (s Search) needed(ctx context.Context, step Step, equations []exact.Poly, known *premises, weak bool) ([]exact.Poly, error) {
	var needed []exact.Poly
	for _, f := range equations {
		before, err := step.pullBack(ctx, f)
		if err == nil {
			before, err = known.remainder(ctx, before, step.Zero)
		}
		guarded := before
		for _, g := range step.NonZero {
			if err == nil {
				guarded, err = known.remainder(ctx, guarded.Mul(g), step.Zero)
			}
		}
		if err != nil {
			return nil, err
		}
		if weak || guarded.IsZero() {
			before = guarded
		}
		needed = append(needed, s.forAllChoices(before)...)
	}
	return needed, nil
}

func (step Step) pullBack(ctx context.Context, f exact.Poly) (exact.Poly, error) {
	if step.Field != nil {
		return chart.Derivative(f, step.Field), ctx.Err()
	}
	return exact.Substitute(ctx, f, step.Images)
}

// forAllChoices returns the coefficients of f as a polynomial in the free choices.
func (s Search) forAllChoices(f exact.Poly) []exact.Poly {
	if f.IsZero() {
		return nil
	}
	variables := exact.Variables(f)
	if len(variables) == 0 || slices.Max(variables) < s.Variables {
		return []exact.Poly{f}
	}
	var coefficients []exact.Poly
	for _, slice := range exact.Collect(f, slices.Max(variables)) {
		coefficients = append(coefficients, s.forAllChoices(slice.Coeff)...)
	}
	return coefficients
}

// independent returns polynomials with the same span and distinct leading monomials.
func independent(fs []exact.Poly) []exact.Poly {
	var kept []exact.Poly
	leaders := map[exact.Monomial]exact.Poly{}
	for _, f := range fs {
		for !f.IsZero() {
			lead := exact.Lead(f)
			g, taken := leaders[lead.Monomial]
			if !taken {
				leaders[lead.Monomial], kept = exact.Monic(f), append(kept, exact.Primitive(f))
				break
			}
			f = f.Sub(exact.Scale(g, lead.Coeff))
		}
	}
	return kept
}

// premises are the equations of a location. A Gröbner basis is found only where division by them does not do.
type premises struct {
	search     *Search
	generators []exact.Poly
	// bases has one for each guard that was joined to the generators.
	bases map[string][]exact.Poly
}

func (p *premises) remainder(ctx context.Context, f exact.Poly, guard []exact.Poly) (exact.Poly, error) {
	generators := slices.DeleteFunc(slices.Concat(p.generators, guard), exact.Poly.IsZero)
	f, err := exact.Reduce(ctx, f, generators)
	if err != nil || f.IsZero() || len(generators) < 2 {
		return f, err
	}
	key := ""
	for _, g := range guard {
		key += exact.Key(g) + ";"
	}
	if p.bases == nil {
		p.bases = map[string][]exact.Poly{}
	}
	if p.bases[key] == nil {
		if p.bases[key], err = p.search.Basis(ctx, generators); err != nil {
			return f, err
		}
	}
	return exact.Reduce(ctx, f, p.bases[key])
}
