// Package modes answers in each component's own modes, where equations of any degree are short.
//
// It closes in from both sides. From above, it solves each flow in closed form, as Laurent
// polynomials in a few symbols, and covers the result by an envelope: a set that is toric in
// some triangular coordinates, and so is irreducible with a known ideal and dimension. It goes
// on over the edges until the envelopes pass an exact check that they are inductive. From below,
// it carries tangent vectors along real runs. Where their rank reaches the dimension of each
// envelope, the envelopes are the closure. Where it does not, the closure is described instead.
//
// docs/short-answers.md has the whole argument.
package modes

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// maxVariables and maxMonomials bound the systems that are worth exact linear algebra.
	maxVariables, maxMonomials = 24, 400
)

// Suits reports whether a system is of a kind and size that [Analyse] may answer.
func Suits(s *system.System) bool {
	return s.Vars > 0 && s.Vars <= maxVariables && s.Liftable()
}

// An Analysis is a checked cover of a system's states by envelopes. It is for the call
// whose context made it.
type Analysis struct {
	// Locations has equations that hold at each location that is wanted.
	Locations []bridge.Invariant
	// Exact is set if they are all that hold, but for inequalities and initial sets that are not dense.
	Exact bool

	*worker
	wanted []int
	// partial lists the wanted locations whose equations do not generate the ideal of their nodes.
	partial   []int
	cover     *cover
	walker    *walker
	described map[int][]part
}

// Analyse covers a system that it [Suits]. It fails with [ErrUnsuited] if it finds no cover.
func Analyse(ctx context.Context, shared *cache.Cache, s *system.System, wanted []int) (*Analysis, error) {
	a := &Analysis{Locations: make([]bridge.Invariant, len(s.Locations)), wanted: wanted, described: map[int][]part{}}
	err := attempt(func() {
		a.worker = newWorker(ctx, s)
		a.cover = a.worker.cover()
		a.walker = a.walk(a.cover, shared)
		for _, q := range wanted {
			var whole bool
			if a.Locations[q], whole = a.invariant(q); !whole {
				a.partial = append(a.partial, q)
			}
		}
		a.Exact = !s.Guarded() && len(a.partial) == 0 && len(a.slack()) == 0
	})
	if err != nil {
		return nil, err
	}
	return a, nil
}

func newWorker(ctx context.Context, s *system.System) *worker {
	w := &worker{ctx: ctx, system: s, space: must(s.Space(ctx, 1, maxMonomials)), tower: s.Domain.Numbers, flows: map[int]*action{}}
	for _, flow := range s.Flows {
		w.adjoinShared(w.eigenvalues(flow))
	}
	return w
}

// tight reports whether the states that reach a node are dense in it.
func (a *Analysis) tight(node int) bool {
	return a.walker.best[node].dimension() == a.cover.nodes[node].dimension
}

// slack returns the nodes of wanted locations that are not tight.
func (a *Analysis) slack() []int {
	var nodes []int
	for _, q := range a.wanted {
		nodes = append(nodes, slices.DeleteFunc(a.cover.at(q), a.tight)...)
	}
	return nodes
}

// Degree returns the highest degree in the equations of the wanted locations' nodes.
func (a *Analysis) Degree() int {
	top := 0
	for _, q := range a.wanted {
		top = max(top, a.topDegree(q))
	}
	return top
}

func (a *Analysis) topDegree(location int) int {
	top := 0
	for _, i := range a.cover.at(location) {
		e := a.cover.nodes[i]
		for _, u := range e.generators {
			top = max(top, degree(bridge.Equation{Value: binomial(u), Coordinates: e.modes}))
		}
	}
	return top
}

// Describe returns the closure of each wanted location of an unguarded system. Its parts
// may have states, in symbols that avoid some names, or are all to be paths.
func (a *Analysis) Describe(taken []string, states bool) (closures []*bridge.Closure, err error) {
	err = attempt(func() {
		if slices.ContainsFunc(a.system.Starts, func(start system.Start) bool { return !start.Irreducible || !start.Dense }) {
			giveUp("an initial set is not shown to be irreducible and dense")
		}
		for _, q := range a.wanted {
			closures = append(closures, a.closure(q, taken, states))
		}
	})
	return closures, err
}

// With returns the locations with some other equations that hold there, but for those that plainly follow.
func (a *Analysis) With(others []bridge.Invariant) (locations []bridge.Invariant, err error) {
	locations = slices.Clone(a.Locations)
	err = attempt(func() {
		for _, q := range a.wanted {
			at, nodes := &locations[q], a.cover.at(q)
			extra := slices.DeleteFunc(slices.Clone(others[q].Equations), func(e bridge.Equation) bool {
				return a.holdsOn(e, nodes) && (!slices.Contains(a.partial, q) || repeats([]generator{{real: at.Equations}}, e))
			})
			if others[q].Dimension < 0 {
				*at = others[q]
				continue
			}
			if len(extra) > 0 && len(nodes) == 1 {
				at.Dimension--
			}
			at.Dimension, at.Equations = min(at.Dimension, others[q].Dimension), slices.Concat(at.Equations, extra)
			slices.SortStableFunc(at.Equations, func(e, f bridge.Equation) int {
				return min(degree(e), expandedDegree+1) - min(degree(f), expandedDegree+1)
			})
			// Components are those of the equations' variety.
			if slices.Contains(a.partial, q) && slices.ContainsFunc(nodes, func(n int) bool { return !a.tight(n) }) {
				at.Components = nil
			}
		}
	})
	return locations, err
}

// Proves reports whether an equation is shown, without expanding it, to hold at a location
// of a system that it [Suits]. It fails with [ErrUnsuited] if it finds no cover.
func Proves(ctx context.Context, s *system.System, location int, e bridge.Equation) (shown bool, err error) {
	err = attempt(func() {
		a := Analysis{worker: newWorker(ctx, s)}
		a.cover = a.worker.cover()
		shown = a.holdsOn(e, a.cover.at(location))
	})
	return shown, err
}
