package simulate

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/graph"
	"github.com/zariski/zariski/native/internal/real/interval"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	basePrecision = 128
	// replays is how many sets of numbers are tried on a path.
	replays = 48
	// walks bounds the random search for a run that breaks a claim.
	walks = 200
	// walkWork bounds the waits of one walk or replay.
	walkWork = 1_000_000
)

// A Simulator finds runs of one automaton. Equal calls give equal runs.
type Simulator struct {
	automaton *bridge.Automaton
	// starts has a sampler for each initial region.
	starts []*region.Sampler
	// out lists the edges that leave each location, and back the locations that an edge comes from.
	out  [][]int
	back graph.Graph
}

// New prepares to simulate an automaton.
func New(ctx context.Context, a *bridge.Automaton) (*Simulator, error) {
	s := &Simulator{automaton: a, out: make([][]int, len(a.Locations)), back: make(graph.Graph, len(a.Locations))}
	for i, edge := range a.Edges {
		s.out[edge.From], s.back[edge.To] = append(s.out[edge.From], i), append(s.back[edge.To], edge.From)
	}
	for _, initial := range a.Initial {
		sampler, err := region.NewSampler(ctx, a.Ring, slices.Concat(initial.Conditions, a.Locations[initial.Location].While))
		if err != nil {
			return nil, err
		}
		s.starts = append(s.starts, sampler)
	}
	return s, nil
}

// begin starts a run in an initial region. It returns nil if the draw fails.
func (s *Simulator) begin(ctx context.Context, initial, seed, spread int, precision interval.Precision) (*machine, error) {
	random := rand.New(rand.NewPCG(uint64(seed), uint64(initial)))
	point, ok, err := s.starts[initial].Point(ctx, random, spread)
	if !ok {
		return nil, err
	}
	start := Step{Location: s.automaton.Initial[initial].Location}
	for _, value := range point.State {
		start.State = append(start.State, interval.Exactly(value))
	}
	m := newMachine(s.automaton, precision, walkWork)
	m.numbers, m.parameters, m.steps = point.Numbers, point.Parameters, []Step{start}
	m.random, m.spread, m.patience = random, spread, maxStretch
	return m, nil
}

// A Refutation is a run at whose end a claim is proved to fail, with the value of its polynomial there.
type Refutation struct {
	*Run
	Value *interval.Value
}

// refutation returns the run up to a step if that breaks the claim, or nil.
func (m *machine) refutation(claim bridge.Claim, step int) *Refutation {
	if m.steps[step].Location != claim.Location {
		return nil
	}
	at := m.steps[step]
	if claim.Coordinates != nil {
		at = Step{State: make([]*interval.Value, len(claim.Coordinates))}
		for _, v := range exact.Variables(claim.Value) {
			if at.State[v] = m.evaluate(claim.Coordinates[v], m.steps[step]); at.State[v] == nil {
				return nil
			}
		}
	}
	value := m.evaluate(claim.Value, at)
	if value == nil || !holds(bridge.NonZero, value) {
		return nil
	}
	return &Refutation{&Run{m.numbers, m.parameters, m.steps[:step+1]}, value}
}

// Follow looks for numbers with which some moves from an initial region break a claim.
// It tries small ones first, and raises the precision as it goes. It may return nil.
func (s *Simulator) Follow(ctx context.Context, claim bridge.Claim, initial int, moves []Move) (*Refutation, error) {
	attempts := replays
	if s.automaton.Guarded() {
		// The moves were found without the guards, which may well forbid them.
		attempts /= 8
	}
	for attempt := range attempts {
		m, err := s.begin(ctx, initial, attempt, 1+attempt*attempt/2+attempt, basePrecision<<(attempt/8))
		if err != nil {
			return nil, err
		}
		if m == nil {
			continue
		}
		m.follow(ctx, moves)
		for step := range m.steps {
			if refutation := m.refutation(claim, step); refutation != nil {
				return refutation, nil
			}
		}
	}
	return nil, ctx.Err()
}

// follow makes as many of the moves as it can.
func (m *machine) follow(ctx context.Context, moves []Move) {
	for i, move := range moves {
		var ok bool
		switch move.Kind {
		case Wait:
			// A wait before a jump is left to the jump, whose guard may fix its length.
			ok = i+1 < len(moves) && moves[i+1].Kind == Jump || m.linger(ctx, nil)
		case Input:
			ok = m.input()
		default:
			ok = m.advance(ctx, []int{move.Edge}, i > 0 && moves[i-1].Kind == Wait)
		}
		if !ok || ctx.Err() != nil {
			return
		}
	}
}

// Search takes random walks of growing length for one that breaks a claim, for about
// maxWork operations. It may return nil.
func (s *Simulator) Search(ctx context.Context, claim bridge.Claim, maxWork int) (*Refutation, error) {
	distance := s.back.Distances(claim.Location)
	var starts []int
	for i, initial := range s.automaton.Initial {
		if _, leads := distance[initial.Location]; leads {
			starts = append(starts, i)
		}
	}
	for walk, work := 0, 0; len(starts) > 0 && walk < walks && work < maxWork && ctx.Err() == nil; walk++ {
		m, err := s.begin(ctx, starts[walk%len(starts)], walk, 1+walk/2, basePrecision)
		if err != nil {
			return nil, err
		}
		if m == nil {
			continue
		}
		for jumps := distance[m.now().Location] + walk/2; work+m.work < maxWork && ctx.Err() == nil; jumps-- {
			if refutation := m.probe(ctx, claim); refutation != nil {
				return refutation, nil
			}
			edges := slices.DeleteFunc(slices.Clone(s.out[m.now().Location]), func(i int) bool {
				d, leads := distance[s.automaton.Edges[i].To]
				return !leads || d >= jumps
			})
			if !m.advance(ctx, edges, walk%2 == 1) {
				break
			}
		}
		work += m.work
	}
	return nil, ctx.Err()
}

// probe tests a claim now, after a change of inputs, which it keeps, and after a wait, which it takes back.
func (m *machine) probe(ctx context.Context, claim bridge.Claim) *Refutation {
	refutation := m.refutation(claim, len(m.steps)-1)
	if refutation == nil && m.input() {
		refutation = m.refutation(claim, len(m.steps)-1)
	}
	if refutation == nil && m.now().Location == claim.Location && m.linger(ctx, nil) {
		if refutation = m.refutation(claim, len(m.steps)-1); refutation == nil {
			m.steps = m.steps[:len(m.steps)-1]
		}
	}
	return refutation
}
