package bridge

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge/internal/sweep"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// Elimination settles every degree at once, but it need not end, so it is bounded.
const (
	// eliminationSize bounds the variables of a model for which it is tried.
	eliminationSize = 16
	// unionDegree bounds the degree of a union of pieces. Past it, a cycle that is
	// not accelerated is most likely adding pieces for ever.
	unionDegree = 48
)

// checkByElimination runs the procedure Semigroup-Closure, extended to edges: from
// the initial sets, add images and orbits, each found by elimination. All that
// it forms lies in the closure of the reachable states, so a result whose ideal
// holds the computed one is the strongest.
func (c *checker) checkByElimination(ctx context.Context, d *dynamics) error {
	if c.variables() > eliminationSize {
		c.recordEverywhere(eliminationCheck, "the model has too many variables")
		return nil
	}
	if slices.ContainsFunc(c.sites, func(s site) bool { return s.Loose || s.dimension == nil || s.Changed && len(d.hidden) > 0 }) {
		c.recordEverywhere(eliminationCheck, tooHigh)
		return nil
	}
	finished, err := attempt(ctx, c.patience(shortTime), func(ctx context.Context) error {
		charted, err := c.inCharts(ctx, d)
		if err != nil {
			return err
		}
		return c.eliminate(ctx, charted)
	})
	if !finished && err == nil {
		c.recordEverywhere(eliminationCheck, outOfTime)
	}
	return err
}

func (c *checker) eliminate(ctx context.Context, d *dynamics) error {
	orbits, ok, err := c.orbits(ctx, d)
	if err != nil {
		return err
	}
	if !ok {
		c.recordEverywhere(eliminationCheck, "a flow is not affine, or its eigenvalues are beyond this check")
		return nil
	}
	n := c.width
	hidden := n
	for _, orbit := range slices.Concat(orbits...) {
		hidden = max(hidden, orbit.Variables)
	}
	p := c.chartProgram("elimination", hidden)
	steps, err := graphs(ctx, orbits, n, hidden)
	if err != nil {
		return err
	}
	rounds := 2*n + len(d.moves) + 2
	closure := p.Let("The closure of the reachable states.", query.Apply("closureByElimination",
		d.defineStarts(p), p.Let("The graphs of the moves out of each location.", steps),
		query.Variables(n, n), query.Variables(n, hidden), query.Int(rounds), query.Int(unionDegree)))
	ended := p.Ask("Whether that is a fixed point.", query.Apply("partOf", closure, query.Int(1)))
	var observed query.List
	for q := range c.sites {
		ideal := query.Apply("partOf", query.Apply("partOf", closure, query.Int(2)), query.Int(q+1))
		observed = append(observed, query.Apply("eliminated", ideal, variablesAt(d.hidden)))
	}
	missing := p.AskRows("For each location, a member of its ideal that the claimed equations do not imply.",
		query.Apply("firstOutsideEach", observed, c.defineIdeals(p)), len(c.result.Locations))
	if err := c.system.Evaluate(ctx, p); err != nil {
		return err
	}
	for q, witness := range missing.Rows {
		if len(witness) > 0 && len(ended.Row()) == 0 {
			c.record(q, eliminationCheck, Unchecked, "it reached no fixed point", nil)
		} else {
			c.recordSearch(q, eliminationCheck, "no invariant of any degree is missing", witness)
		}
	}
	return nil
}

// An orbit is a family of maps that lead to a location.
type orbit struct {
	to      int
	isGroup bool
	sweep.Sweep
}

// orbits returns those out of each location: the edges, the flows and, where
// they can be found, the powers of loops. It fails if a flow has none.
func (c *checker) orbits(ctx context.Context, d *dynamics) (orbits [][]orbit, ok bool, err error) {
	groups, ok, err := c.groups(ctx, d)
	if !ok || err != nil {
		return nil, false, err
	}
	orbits = make([][]orbit, len(d.moves))
	for _, g := range groups {
		factors := g.factors.Rows
		monic := make([]Polynomial, len(factors))
		for i, prime := range factors {
			if len(prime) != 1 {
				return nil, false, fmt.Errorf("%s gave a factor with %d generators", c.system.Name(), len(prime))
			}
			monic[i] = exact.Monic(prime[0])
		}
		parametrise := sweep.Powers
		if g.isFlow {
			parametrise = sweep.Flow
		}
		if s, ok := parametrise(ctx, g.matrix, monic); ok {
			orbits[g.to] = append(orbits[g.to], orbit{g.to, true, s})
		} else if g.isFlow {
			return nil, false, ctx.Err()
		}
	}
	for q, moves := range d.moves {
		for _, m := range moves {
			if !m.isFlow {
				orbits[q] = append(orbits[q], orbit{m.to, false, sweep.Sweep{
					Coordinates: query.Variables(0, c.width), Images: m.polys, Variables: c.width,
				}})
			}
		}
	}
	return orbits, true, nil
}

// A group is an affine flow or loop, with the factors of its characteristic polynomial.
type group struct {
	move
	matrix  exact.Matrix
	factors *query.Answer
}

// groups has the system factor all those polynomials. It fails if a flow is not affine.
func (c *checker) groups(ctx context.Context, d *dynamics) (groups []group, ok bool, err error) {
	p := c.chartProgram("eigenvalues", 0)
	for q, moves := range d.moves {
		for _, m := range moves {
			corner := exact.Int(1)
			if m.isFlow {
				corner = exact.Int(0)
			}
			matrix, affine := sweep.Matrix(m.polys, corner)
			if !affine && m.isFlow {
				return nil, false, nil
			}
			if !affine || m.to != q {
				continue
			}
			f, err := matrix.CharPoly(ctx)
			if err != nil {
				return nil, false, err
			}
			groups = append(groups, group{m, matrix, p.AskRows("The factors of a characteristic polynomial.",
				query.Apply("primesOf", query.Polys{f}, query.Polys{}), query.AnyCount)})
		}
	}
	if len(groups) == 0 {
		return nil, true, nil
	}
	return groups, true, c.system.Evaluate(ctx, p)
}

// graphs writes each orbit as an ideal that ties its n new coordinates to hidden
// variables: the old values, and then the orbit's own.
func graphs(ctx context.Context, orbits [][]orbit, n, hidden int) (query.List, error) {
	steps := make(query.List, len(orbits))
	for q := range orbits {
		list := query.List{}
		for _, o := range orbits[q] {
			graph := query.Polys(slices.Concat(o.Images, o.Relations))
			for i := range graph {
				var err error
				if graph[i], err = exact.Substitute(ctx, graph[i], query.Variables(n, hidden)); err != nil {
					return nil, err
				}
				if i < n {
					graph[i] = exact.Var(i).Sub(graph[i])
				}
			}
			list = append(list, query.List{query.Int(o.to + 1), graph, query.Polys(o.Coordinates), query.Bool(o.isGroup)})
		}
		steps[q] = list
	}
	return steps, nil
}
