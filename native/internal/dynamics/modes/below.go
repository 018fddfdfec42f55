package modes

// The bound from below. A run that follows the links of a cover stays in its nodes, and so
// does the closure of a flow, or of the powers of a closed walk of links. Tangent vectors
// are carried along such steps mod p. Their rank is at most the dimension of the states
// that reach the node, whatever the prime; bad luck can only make it too low.

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/algebra/spectrum"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/group"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// maxPrimes bounds the primes that may prove unsuitable.
	maxPrimes = 32
	// idleRounds is how often every link may be followed to no avail.
	idleRounds = 3
)

// A jet is a random point of the states that follow a path, with tangent vectors there.
type jet struct {
	point    []uint32
	tangents [][]uint32
	path     bridge.Path
}

// dimension is -1 for nil.
func (j *jet) dimension() int {
	if j == nil {
		return -1
	}
	return len(j.tangents)
}

// A walker moves jets at one prime.
type walker struct {
	*worker
	*system.Residual
	problem *closure.Problem
	random  *rand.Rand
	// best has the jet of highest rank in each node, and latest the last of that rank.
	best, latest []*jet
}

// walk returns a walker that has found a jet of high rank in each node.
func (w *worker) walk(c *cover, shared *cache.Cache) *walker {
	k := &walker{worker: w, problem: &closure.Problem{System: w.system, Space: w.space, Cache: shared}}
	w.atSomePrime(func(point lift.Point) {
		k.Residual, k.random = must(w.system.At(w.ctx, w.space, point)), rand.New(rand.NewPCG(uint64(point.Field.P), 0))
		k.explore(c)
	})
	return k
}

// atSomePrime runs try at one point after another until it is not unlucky.
func (w *worker) atSomePrime(try func(lift.Point)) {
	tried := 0
	for point := range w.system.Domain.Points(w.ctx, 0) {
		if err := attempt(func() { try(point) }); !errors.Is(err, lift.ErrUnlucky) && !errors.Is(err, modideal.ErrNoPoints) {
			check(err)
			return
		}
		if tried++; tried == maxPrimes {
			break
		}
	}
	check(w.ctx.Err())
	giveUp("no prime suits the system")
}

func (k *walker) explore(c *cover) {
	k.best, k.latest = make([]*jet, len(c.nodes)), make([]*jet, len(c.nodes))
	for i, start := range k.system.Starts {
		if start.Irreducible {
			k.offer(c.entries[i], k.pass(k.start(start), start.Location))
		}
	}
	open := func(i int) bool { return k.best[i].dimension() < c.nodes[i].dimension }
	for idle := 0; idle < idleRounds; idle++ {
		for _, l := range c.links {
			if k.latest[l.from] != nil && k.offer(l.to, k.follow(k.latest[l.from], l.edge)) {
				idle = -1
			}
		}
		for _, l := range c.links {
			if idle < 0 || k.latest[l.from] == nil || !open(l.from) {
				continue
			}
			if back, closed := c.route(l.to, l.from); closed && k.offer(l.from, k.repeat(k.latest[l.from], append([]int{l.edge}, edgesOf(back)...))) {
				idle = -1
			}
		}
	}
}

// offer reports whether a jet is the best in a node so far.
func (k *walker) offer(node int, j *jet) bool {
	gain := j.dimension() - k.best[node].dimension()
	if gain >= 0 {
		k.latest[node] = j
	}
	if gain > 0 {
		k.best[node] = j
	}
	return gain > 0
}

func (k *walker) start(start system.Start) jet {
	sampler := must(modideal.NewSampler(k.ctx, k.Ring, must(k.Polys(start.Basis))))
	state := must(sampler.Point(k.ctx, k.random))
	directions := sampler.Tangent(state)
	// Only at a smooth point do the tangents lift.
	if len(directions) != start.Dimension {
		check(lift.ErrUnlucky)
	}
	point, tangents := k.Embed(state, directions)
	return jet{point, tangents, bridge.Path{Start: start.Location}}
}

// carry applies a linear map to a jet, and adds any directions at the new point.
func (k *walker) carry(j jet, move func([]uint32) []uint32, directions func([]uint32) [][]uint32) jet {
	check(k.ctx.Err())
	tangents := modlinalg.NewSpan(k.Point.Field, len(j.point))
	for _, v := range j.tangents {
		tangents.Add(move(v))
	}
	if j.point = move(j.point); directions != nil {
		for _, v := range directions(j.point) {
			tangents.Add(v)
		}
	}
	j.tangents = tangents.Basis()
	return j
}

func (k *walker) sweepBy(j jet, source group.Source) jet {
	g := must(group.Close(k.ctx, k.problem.Cache, source, k.Point))
	element := g.Sample(k.random)
	return k.carry(j, func(v []uint32) []uint32 { return g.Apply(element, v) }, g.Directions)
}

// alternate sweeps by each of some flows, for as long as that raises the rank.
func (k *walker) alternate(j jet, flows []int) jet {
	for {
		before := j.dimension()
		for _, flow := range flows {
			j = k.sweepBy(j, k.problem.Flow(flow))
		}
		if j.dimension() == before || len(flows) == 1 {
			return j
		}
	}
}

func (k *walker) pass(j jet, location int) *jet {
	j = k.alternate(j, k.system.Locations[location].Flows)
	return &j
}

func (k *walker) follow(from *jet, e int) *jet {
	j, edge := *from, k.system.Edges[e]
	if edge.Reset != system.Unchanged {
		j = k.carry(j, func(v []uint32) []uint32 { return k.Resets[edge.Reset].Apply(k.Point.Field, v) }, nil)
	}
	j.path = k.extended(j.path, []int{e}, false)
	return k.pass(k.alternate(j, edge.Translations), edge.To)
}

// repeat sweeps by the identity component of the powers of a closed walk's resets.
func (k *walker) repeat(from *jet, edges []int) *jet {
	m := k.composite(edges)
	if m == nil {
		return from
	}
	j := k.sweepBy(*from, group.Source{
		Key:  cache.Describe("composite").Include(k.system.Key()).Include(m.Key()).Key(),
		Kind: spectrum.Multiplicative,
		Build: func(ctx context.Context) (exact.Matrix, error) {
			alone := &system.System{Vars: k.system.Vars, Resets: []system.Map{m}}
			return alone.Matrix(ctx, k.space, system.Action{})
		},
	})
	j.path = k.extended(j.path, edges, true)
	return k.pass(j, k.system.Edges[edges[0]].From)
}

// extended returns a path with some more edges.
func (w *worker) extended(path bridge.Path, edges []int, repeated bool) bridge.Path {
	leg := bridge.Leg{Repeated: repeated}
	path.Legs = slices.Clone(path.Legs)
	if last := len(path.Legs) - 1; last >= 0 && !repeated && !path.Legs[last].Repeated {
		leg.Edges, path.Legs = slices.Clone(path.Legs[last].Edges), path.Legs[:last]
	}
	for _, e := range edges {
		leg.Edges = append(leg.Edges, w.system.Edges[e].Origin)
	}
	path.Legs = append(path.Legs, leg)
	return path
}
