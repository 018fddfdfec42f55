package bridge

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
	"github.com/zariski/zariski/internal/realset"
)

// A start is an irreducible variety that holds a part of the initial states.
type start struct {
	location int
	// basis is a monic Gröbner basis.
	basis []Polynomial
	// dense says that the initial states are certified to be dense in it.
	dense bool
	// set is the initial set, and points are real states of it on a variety that had no such certificate at first.
	set    realset.Set
	points []realset.Point
}

// findStarts covers the initial states. Only nonlinear sets need the system.
func (c *checker) findStarts(ctx context.Context) error {
	type pending struct {
		location int
		set      realset.Set
		primes   *query.Answer
	}
	var nonlinear []pending
	p := c.newProgram("initial-sets", 0)
	for i, region := range c.automaton.Initial {
		set := realSet(region.Conditions, c.automaton.Locations[region.Location].While)
		hull, err := realset.Relax(ctx, set)
		if err != nil {
			return err
		}
		if len(hull.Nonlinear) == 0 {
			c.addStart(ctx, region.Location, set, hull, hull.Linear)
			continue
		}
		primes := p.AskRows(fmt.Sprintf("The components of initial set %d.", i+1),
			query.Apply("primesOf", query.Polys(hull.Zero()), query.Polys(hull.NonZero)), query.AnyCount)
		nonlinear = append(nonlinear, pending{region.Location, set, primes})
	}
	if len(nonlinear) == 0 {
		return nil
	}
	if err := c.system.Evaluate(ctx, p); err != nil {
		return err
	}
	for _, region := range nonlinear {
		for _, prime := range region.primes.Rows {
			if err := c.addComponent(ctx, region.location, region.set, prime); err != nil {
				return err
			}
		}
	}
	return nil
}

// addComponent adds the part of a set that lies in one of its components, where
// the inequalities may force more than they did in the whole.
func (c *checker) addComponent(ctx context.Context, location int, set realset.Set, prime []Polynomial) error {
	linear := 0
	for i, f := range prime {
		prime[i] = exact.Monic(f)
		if f.Degree() == 1 {
			linear++
		}
	}
	part := set
	part.Zero = slices.Concat(prime, slices.DeleteFunc(slices.Clone(set.Zero), func(f Polynomial) bool { return f.Degree() != 0 }))
	hull, err := realset.Relax(ctx, part)
	switch {
	case err != nil:
		return err
	case len(hull.Nonlinear) == 0:
		c.addStart(ctx, location, set, hull, hull.Linear)
	case len(hull.Linear) == linear:
		c.addStart(ctx, location, set, hull, prime)
	default: // The hull is smaller than the component, and need not be prime.
		c.starts = append(c.starts, start{location: location, basis: prime, set: set})
	}
	return nil
}

func (c *checker) addStart(ctx context.Context, location int, set realset.Set, hull realset.Hull, basis []Polynomial) {
	if !hull.Empty {
		c.starts = append(c.starts, start{location: location, basis: basis, set: set, dense: realset.Dense(ctx, c.result.Ring, set, hull)})
	}
}

func (c *checker) startsAreDense() bool {
	return !slices.ContainsFunc(c.starts, func(s start) bool { return !s.dense })
}

// The search for real points cuts a start by so many slices, in so many runs of the system.
const (
	slicesPerRun = 12
	slicingRuns  = 4
)

// findPoints looks for real states on the starts that are not yet certified. One may show
// that the start is dense, and any may refute an equation. A start with none is dropped.
func (c *checker) findPoints(ctx context.Context) error {
	var kept []start
	for _, s := range c.starts {
		empty := false
		if _, err := attempt(ctx, longTime, func(ctx context.Context) (err error) {
			empty, err = c.sample(ctx, &s)
			return err
		}); err != nil {
			return err
		}
		if !empty {
			kept = append(kept, s)
		}
	}
	c.starts = kept
	return nil
}

// sample reports whether it has shown that a start has no real state.
func (c *checker) sample(ctx context.Context, s *start) (empty bool, err error) {
	if s.dense {
		return false, nil
	}
	component := realset.Component{Ring: c.result.Ring, Set: s.set, Prime: s.basis}
	if component.IsFinite() {
		err := c.addPoints(ctx, s, component, realset.Slice{}, s.basis)
		if errors.Is(err, realset.ErrNotListed) {
			return false, nil
		}
		return err == nil && len(s.points) == 0, err
	}
	random := rand.New(rand.NewPCG(7, 8))
	for run := 0; run < slicingRuns && !s.dense; run++ {
		p := c.newProgram("real-points", 0)
		p.Ring.Parameters = 0
		var cuts []realset.Slice
		var answers []*query.Answer
		for range slicesPerRun {
			if slice, ok := component.Slice(ctx, random); ok {
				cuts = append(cuts, slice)
				answers = append(answers, p.AskRows("The points of a slice of an initial set.",
					query.Apply("primesOf", query.Polys(slice.Equations), query.Polys{}), query.AnyCount))
			}
		}
		if err := c.system.Evaluate(ctx, p); err != nil {
			return false, err
		}
		for i, answer := range answers {
			for _, prime := range answer.Rows {
				if err := c.addPoints(ctx, s, component, cuts[i], prime); err != nil && !errors.Is(err, realset.ErrNotListed) {
					return false, err
				}
			}
		}
	}
	return false, nil
}

func (c *checker) addPoints(ctx context.Context, s *start, component realset.Component, slice realset.Slice, prime []Polynomial) error {
	if s.dense {
		return nil
	}
	points, err := component.Points(ctx, slice, prime, c.factor)
	s.points = append(s.points, points...)
	s.dense = slices.ContainsFunc(points, func(p realset.Point) bool { return component.DenseAt(ctx, p) })
	return err
}

// factor is an [exact.Factorer].
func (c *checker) factor(ctx context.Context, f Polynomial) ([]Polynomial, error) {
	primes, err := c.system.Primes(ctx, Ideal{Ring: Ring{Variables: []string{"x"}}, Generators: []Polynomial{f}})
	var factors []Polynomial
	for _, prime := range primes {
		factors = append(factors, prime.Generators...)
	}
	return factors, err
}

// breach returns an equation of the start's location that fails at one of its points, and that point as text.
func (c *checker) breach(ctx context.Context, s *start) (equation int, state string) {
	site := c.sites[s.location]
	for _, point := range s.points {
		if slices.ContainsFunc(c.result.Assumptions, func(f Polynomial) bool { value, _ := point.Value(ctx, f); return value.IsZero() }) {
			continue
		}
		charted, defined := realset.Point{Parameters: point.Parameters}, true
		for _, coordinate := range site.Coordinates {
			value, ok := point.Value(ctx, coordinate)
			charted.Values, defined = append(charted.Values, value), defined && ok
		}
		for i, f := range site.ideal {
			if value, ok := charted.Value(ctx, f); defined && ok && !value.IsZero() {
				return i, c.spellPoint(point)
			}
		}
	}
	return -1, ""
}

// longValue is the length past which a value is shown as a decimal.
const longValue = 24

func (c *checker) spellPoint(p realset.Point) string {
	ring := Ring{Numbers: p.Numbers}
	names, values := slices.Concat(c.result.Ring.Variables, c.result.Ring.Parameters), slices.Concat(p.Values, p.Parameters)
	parts := make([]string, len(values))
	for i, value := range values {
		parts[i] = names[i] + " = " + ring.Format(exact.Const(value))
		if near, _ := exact.Float(value, 64); len(parts[i]) > len(names[i])+longValue {
			parts[i] = names[i] + " = " + near.Text('g', 8) + "..."
		}
	}
	return strings.Join(parts, ", ")
}
