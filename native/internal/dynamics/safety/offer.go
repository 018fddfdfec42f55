package safety

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
	"github.com/zariski/zariski/native/internal/dynamics/simulate"
	"github.com/zariski/zariski/native/internal/real/numeric"
)

const (
	// maxPending bounds the candidates of one location.
	maxPending = 400
	// sampleError is the margin by which a sampled state must break a candidate to rule it out.
	sampleError = 1e-4
	// simulationWork is in floating-point operations, and maxSamples is for one location.
	simulationWork, maxSamples = 3_000_000, 500
)

// A candidate is a fact that is not yet proved.
type candidate struct {
	*induction.Fact
	// cofactors are worth trying in the rule Comparison. They are nil until they are needed.
	cofactors []exact.Poly
	// barrier is set if the candidate was made for the rule Boundary.
	barrier bool
	// shown has the obligations of its last proof, and failed is the first that failed when it was last tried.
	shown  []induction.Obligation
	failed *induction.Obligation
}

// offer makes a clause a candidate at a location, unless it is one already or a sample breaks it.
func (s *search) offer(location int, clause *induction.Clause) *candidate {
	if s.offered[location] == nil {
		s.offered[location] = map[string]*candidate{}
	}
	if c := s.offered[location][clause.Key]; c != nil {
		return c
	}
	c := &candidate{Fact: &induction.Fact{Clause: clause}}
	s.offered[location][clause.Key] = c
	stated := func(other *induction.Clause) bool { return other.Key == clause.Key }
	if clause.Valid || !s.bearsFacts(location) || len(s.pending[location]) >= maxPending ||
		slices.ContainsFunc(s.model.Given, stated) || slices.ContainsFunc(s.model.Locations[location].While, stated) || s.seenBroken(location, clause) {
		return c
	}
	s.pending[location], s.fresh = append(s.pending[location], c), true
	return c
}

// simulate samples the reachable states, in floating point. Without samples the search is only slower.
func (s *search) simulate(ctx context.Context) {
	states, err := simulate.States(ctx, s.Automaton, simulationWork)
	if err != nil {
		return
	}
	for location, points := range states {
		for i := 0; i < len(points); i += len(points)/maxSamples + 1 {
			point := slices.Clip(points[i])
			for j := range s.model.Ring.Numbers.Len() {
				point = append(point, numeric.Float(s.model.Ring.Numbers.Number(j)))
			}
			s.samples[location] = append(s.samples[location], point)
		}
	}
}

func (s *search) seenBroken(location int, clause *induction.Clause) bool {
	for _, point := range s.samples[location] {
		s.prover.Spend(len(clause.Symbols) + 1)
		if clause.FailsAt(point, sampleError, sampleError*sampleError) {
			return true
		}
	}
	return false
}

// offerAtom offers p in some relation to zero.
func (s *search) offerAtom(location int, p exact.Poly, r bridge.Relation) *candidate {
	return s.offer(location, s.model.Clause(bridge.Condition{Value: p, Relation: r}))
}

// offerSigns offers each sign that p may keep.
func (s *search) offerSigns(location int, p exact.Poly) {
	if p.Degree() < 1 {
		return
	}
	s.prover.Spend(5 * termWork * len(exact.Terms(p)))
	s.offerAtom(location, p, bridge.Zero)
	for _, r := range []bridge.Relation{bridge.NonNegative, bridge.Positive} {
		s.offerAtom(location, p, r)
		s.offerAtom(location, p.Neg(), r)
	}
}

// A polySet is a list of polynomials in which none is constant, and none a multiple of another.
type polySet struct {
	list []exact.Poly
	keys map[string]bool
}

func (set *polySet) add(ps ...exact.Poly) (added bool) {
	if set.keys == nil {
		set.keys = map[string]bool{}
	}
	for _, p := range ps {
		p = exact.Primitive(p)
		if key := exact.Key(p); p.Degree() > 0 && !set.keys[key] {
			set.list, set.keys[key], added = append(set.list, p), true, true
		}
	}
	return added
}

// addAtoms adds the polynomials of some clauses.
func (set *polySet) addAtoms(clauses []*induction.Clause) {
	for _, c := range clauses {
		for _, atom := range c.Atoms {
			set.add(atom.Value)
		}
	}
}
