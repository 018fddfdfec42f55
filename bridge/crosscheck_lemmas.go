package bridge

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/chart"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/lemma"
)

// mayRestOnOthers reports whether a result that is not inductive may yet be true. All the
// equations of a model are inductive together, but those of low degree or in a few variables need not be.
func (c *checker) mayRestOnOthers(obligations []obligation) bool {
	failsAtOnce := slices.ContainsFunc(obligations, func(o obligation) bool { return o.check == initialCheck && o.failed() })
	return !failsAtOnce && (c.result.Status != Exact || c.result.Observed != nil)
}

// strengthen looks for further equations with which the result is inductive, and returns their proof, or nil.
func (c *checker) strengthen(ctx context.Context) (*checker, error) {
	candidate := c.result
	if c.options.Lemmas != nil && (c.automaton.Guarded() || c.result.Observed != nil || c.isCharted()) {
		lemmas, err := c.options.Lemmas(ctx)
		if err != nil {
			return nil, err
		}
		candidate = c.withLemmas(lemmas)
		if proof, err := c.induct(ctx, candidate); proof != nil || err != nil {
			return proof, err
		}
	}
	equations := make([][]Polynomial, len(candidate.Locations))
	for q, location := range candidate.Locations {
		written := queriesOf(location.Equations)
		if slices.ContainsFunc(written, chart.IsShort) {
			return nil, nil
		}
		var err error
		if equations[q], err = chart.Plain(c.variables()).Ideal(ctx, written); err != nil {
			return nil, err
		}
	}
	search, err := c.newSearch(ctx, candidate.Ring)
	if err != nil {
		return nil, err
	}
	added, err := search.Strengthen(ctx, equations)
	if added == nil {
		return nil, err
	}
	stronger := &Result{Ring: candidate.Ring, Locations: make([]Invariant, len(added))}
	for q := range added {
		stronger.Locations[q].Name = candidate.Locations[q].Name
		for _, f := range slices.Concat(equations[q], added[q]) {
			stronger.Locations[q].Equations = append(stronger.Locations[q].Equations, Equation{Value: f})
		}
	}
	return c.induct(ctx, stronger)
}

// withLemmas returns the equations of the result together with those of another.
func (c *checker) withLemmas(lemmas *Result) *Result {
	joint := &Result{Ring: c.result.Ring, Locations: slices.Clone(c.result.Locations)}
	// Numbers that two results have added to the model's cannot be mixed.
	usable := c.automaton.Ring.Numbers.Len()
	if c.result.Ring.Numbers.Len() == usable {
		joint.Ring, usable = lemmas.Ring, lemmas.Ring.Numbers.Len()
	}
	for q := range min(len(joint.Locations), len(lemmas.Locations)) {
		for _, e := range lemmas.Locations[q].Equations {
			if exact.TowerOf(append(slices.Clip(e.Coordinates), e.Value)...).Len() <= usable {
				joint.Locations[q].Equations = append(slices.Clip(joint.Locations[q].Equations), e)
			}
		}
	}
	return joint
}

// newSearch describes the automaton to package lemma. The system finds the Gröbner bases.
func (c *checker) newSearch(ctx context.Context, ring Ring) (lemma.Search, error) {
	search := lemma.Search{Variables: c.variables(), Plausible: c.holdsInitially}
	search.Basis = func(ctx context.Context, generators []Polynomial) ([]Polynomial, error) {
		wide := ring
		wide.Variables = make([]string, slices.Max(append(exact.Variables(generators...), 0))+1)
		ideal, err := c.system.GroebnerBasis(ctx, Ideal{Ring: wide, Generators: generators})
		return ideal.Generators, err
	}
	passages, err := c.passages(ctx)
	if err != nil {
		return search, err
	}
	for _, p := range passages {
		if p.start == nil {
			search.Steps = append(search.Steps, lemma.Step{From: p.from, To: p.to, Images: p.images, Zero: p.zero, NonZero: p.nonZero})
		}
	}
	for q := range c.result.Locations {
		flow := c.automaton.Locations[q].Flow
		confinement, err := c.confinement(ctx, q)
		if err != nil {
			return search, err
		}
		confined, err := search.Confine(ctx, c.ownField(flow), inputs(flow), confinement)
		if err != nil {
			return search, err
		}
		search.Steps = append(search.Steps, confined.Steps(q)...)
	}
	return search, nil
}

// holdsInitially reports whether f vanishes on the starts of a location.
func (c *checker) holdsInitially(ctx context.Context, location int, f Polynomial) (bool, error) {
	for _, s := range c.starts {
		if s.location != location {
			continue
		}
		if remainder, err := exact.Reduce(ctx, f, s.basis); err != nil || !remainder.IsZero() {
			return false, err
		}
	}
	return true, nil
}

// induct returns the proof that some equations are inductive, or nil.
func (c *checker) induct(ctx context.Context, r *Result) (*checker, error) {
	other := newChecker(c.system, c.automaton, &Result{Ring: r.Ring, Locations: r.Locations}, c.options)
	other.starts = c.starts
	obligations, err := other.askObligations(ctx)
	if err != nil || slices.ContainsFunc(obligations, obligation.failed) {
		return nil, err
	}
	return other, nil
}
