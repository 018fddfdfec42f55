// Package sketch looks for runs of an automaton in floating point: some that are
// typical, and some that end in a bad region. It only suggests; package simulate confirms.
//
// A search draws a start, at a corner of the initial set or inside it, and genes that
// pick the edges, times and free values. It keeps each small change that brings the run
// nearer to a bad region, and begins afresh, with longer runs, when none does.
package sketch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

const (
	// patience is how many changes in a row may fail to help, beyond a few for each gene.
	patience, fruitlessShare = 6, 6
	// maxDraws bounds the fresh starts of a search, however little they cost.
	maxDraws = 3000
	// The horizon grows up to these numbers of legs, and of steps in a leg.
	maxLegs, maxSteps = 4096, 2048
	// maxGenes bounds the legs that have choices of their own.
	maxGenes = 12
	// One part in pointShare of the work may go into solving for an initial point.
	pointShare = 8
	// polishWork is how far shortening the numbers of a run may overdraw the work.
	polishWork = 100_000_000
)

// A Searcher draws the runs of one automaton. Equal calls give equal runs.
type Searcher struct {
	*model
	origins []*origin
	random  *rand.Rand
	leg     leg
	// left is the work still allowed, in floating-point operations, and draws counts the fresh starts.
	left, draws int
}

// New prepares to spend some work on runs that end in a bad region, or on any runs if there is none.
func New(ctx context.Context, a *bridge.Automaton, bad []bridge.Region, work int) (*Searcher, error) {
	m, err := newModel(ctx, a, bad)
	if err != nil {
		return nil, err
	}
	s := &Searcher{model: m, random: rand.New(rand.NewPCG(1, 0x5e)), left: work}
	err = s.findOrigins(ctx, work/pointShare)
	s.left = max(s.left, work/2)
	return s, err
}

func (s *Searcher) spend(work int) { s.left -= work }

// Charge takes work that was done elsewhere from what the search may still do.
func (s *Searcher) Charge(work int) { s.spend(work) }

// Next returns sketches of one more run that ends in a bad region, those with the
// shortest numbers first. It returns none once the work is spent.
func (s *Searcher) Next(ctx context.Context) []Sketch {
	for len(s.origins) > 0 && s.left > 0 && s.draws < maxDraws && ctx.Err() == nil {
		g := s.draw(s.extreme)
		best := s.run(g, nil)
		// Changes that do not help may take only a share of the work, however long the run is.
		floor := s.left - s.left/fruitlessShare
		for failures := 0; best.Region == none && failures < s.patience(g, best) && s.left > max(floor, 0) && ctx.Err() == nil; failures++ {
			changed := s.mutate(g, best.legs)
			// A change that makes no difference is kept too, which crosses level ground.
			if out := s.run(changed, nil); out.margin <= best.margin {
				if out.margin < best.margin*(1-1e-3) {
					failures, floor = 0, s.left-s.left/fruitlessShare
				}
				g, best = changed, out
			}
		}
		if best.Region != none {
			return s.polish(g)
		}
	}
	return nil
}

// patience is nothing for a run that has no choices, or comes to no location with a bad region.
func (s *Searcher) patience(g *genome, out outcome) int {
	const maxChoices = 200
	choices := g.origin.free + min(out.legs-1, len(g.genes))*(1+s.choices)
	if choices == 0 || math.IsInf(out.margin, 1) {
		return 0
	}
	return patience + min(choices, maxChoices)*min(1+s.draws/4, patience)
}

// extreme draws a gene that is often 0 or 1.
func (s *Searcher) extreme() float64 {
	const spread = 1.8
	return min(max(0.5+spread*(s.random.Float64()-0.5), 0), 1)
}

// horizon draws a length, evenly on a log scale, below a bound that grows with the draws.
func (s *Searcher) horizon(least, most int) int {
	bound := min(float64(least)*(1+float64(s.draws*s.draws)/4), float64(most))
	return int(float64(least) * math.Pow(bound/float64(least), math.Sqrt(s.random.Float64())))
}

// draw returns a fresh genome, whose genes come from a function.
func (s *Searcher) draw(pick func() float64) *genome {
	o := s.origins[s.draws%len(s.origins)]
	g := &genome{origin: o, start: o.point, legs: s.horizon(2, maxLegs), steps: s.horizon(leastSteps, maxSteps), relative: s.random.IntN(2) == 0}
	// Long runs have many legs or long ones, but not both.
	if len(s.automaton.Edges) > 0 || s.choices > 0 {
		g.steps = max(leastSteps, min(g.steps, 4*maxSteps/g.legs))
	}
	g.legs += s.nearest[s.automaton.Initial[o.initial].Location]
	if s.random.IntN(2) == 0 {
		g.skip = s.random.IntN(g.legs)
	}
	// Few genes make a run that does the same again and again.
	for range 1 + int(float64(min(g.legs, maxGenes))*s.random.Float64()*s.random.Float64()) {
		genes := make(gene, valueGenes+s.choices)
		for i := range genes {
			genes[i] = pick()
		}
		g.genes = append(g.genes, genes)
	}
	if s.draws++; s.draws > len(s.origins) {
		g.start = s.scatter(o, pick)
		// The next draw goes on from here, and so in time reaches all of a set that is not a box.
		if s.random.IntN(2) == 0 {
			o.point = s.scatter(o, func() float64 { return 0.25 + s.random.Float64()/2 })
		}
	}
	return g
}

// scatter returns a member of an origin in which each free unknown has been chosen again.
func (s *Searcher) scatter(o *origin, pick func() float64) []float64 {
	point := slices.Clone(o.point)
	s.spend(o.work())
	for _, i := range s.random.Perm(o.free) {
		choose(o.limits[o.order[i]], point, o.order[i], pick(), 0)
	}
	if o.settle(point, o.free, s.random) {
		return point
	}
	// Some conditions have unknowns that equations give, so go one unknown at a time.
	point = o.point
	for _, i := range s.random.Perm(o.free)[:min(o.free, maxGenes)] {
		s.spend(o.work())
		point = o.moved(point, o.order[i], s.random, func(_ float64, found []window) float64 {
			k, gene := share(pick(), len(found))
			return found[k].place(gene)
		})
	}
	return point
}

// nudge draws a change whose size is spread over several powers of ten.
func (s *Searcher) nudge() float64 {
	const decades = 3
	return s.random.NormFloat64() * math.Pow(10, -decades*s.random.Float64()*s.random.Float64()) / 2
}

// mutate returns a genome that differs in the start, or in a gene of one of the first legs.
func (s *Searcher) mutate(old *genome, legs int) *genome {
	g, o := *old, old.origin
	genes := min(legs-1, len(g.genes))
	if i := s.random.IntN(o.free + genes*(1+s.choices)); i < o.free {
		g.start = s.shift(o, g.start, o.order[i])
		// Two changes together can follow a boundary that is curved or slanted.
		if s.random.IntN(2) == 0 {
			g.start = s.shift(o, g.start, o.order[s.random.IntN(o.free)])
		}
		return &g
	}
	if g.genes = slices.Clone(g.genes); len(g.genes) < min(legs-1, 2*maxGenes) && s.random.IntN(4) == 0 {
		g.genes, genes = slices.Concat(g.genes, g.genes), min(legs-1, 2*genes)
	}
	i := s.random.IntN(genes)
	changed := slices.Clone(g.genes[i])
	if k := s.random.IntN(len(changed)); k == exitGene || k == aimGene {
		changed[k], changed[timeGene] = s.random.Float64(), min(max(changed[timeGene]+s.nudge(), 0), 1)
	} else if s.random.IntN(3) == 0 {
		changed[k] = s.extreme()
	} else {
		changed[k] = min(max(changed[k]+s.nudge(), 0), 1)
	}
	g.genes[i] = changed
	return &g
}

// shift moves one unknown a little, or to an end of its range.
func (s *Searcher) shift(o *origin, point []float64, v int) []float64 {
	s.spend(o.work() / 4)
	return o.moved(point, v, nil, func(old float64, found []window) float64 {
		w := found[s.random.IntN(len(found))]
		width := w.to.at - w.from.at
		if s.random.IntN(3) == 0 && width < math.Inf(1) {
			return w.place(float64(s.random.IntN(2)))
		}
		return nearest(found, old+s.nudge()*min(width, 2*math.Abs(old)+s.random.Float64()))
	})
}

// polish returns sketches of a genome that meets a bad region, with short numbers where those do too.
func (s *Searcher) polish(g *genome) (sketches []Sketch) {
	// The work of one run more is always there, whatever the search has left.
	left := s.left
	defer func() { s.left = left }()
	meets := func(other *genome) bool {
		s.left = math.MaxInt
		out := s.run(other, nil)
		left -= math.MaxInt - s.left
		return out.Region != none
	}
	short, o := *g, g.origin
	for _, v := range o.order[:min(o.free, 2*maxGenes)] {
		for digits := 0; digits <= 4 && left > -polishWork; digits++ {
			trial := short
			trial.start = o.moved(short.start, v, nil, func(old float64, found []window) float64 {
				if digits == 0 {
					return nearest(found, math.Round(min(max(old, -1), 1)+math.Copysign(0.49, old)))
				}
				return nearest(found, rounded(old, digits, math.Inf(-1), math.Inf(1)))
			})
			if x := trial.start[v]; x == rounded(x, max(digits, 1), math.Inf(-1), math.Inf(1)) && meets(&trial) {
				short = trial
				break
			}
		}
	}
	for _, short.digits = range []int{1, 2, 4, 7} {
		if meets(&short) && len(sketches) < 2 {
			sketches = append(sketches, s.sketch(&short))
		}
	}
	return append(sketches, s.sketch(g))
}

// sketch follows a genome to its end.
func (s *Searcher) sketch(g *genome) Sketch {
	s.left = math.MaxInt
	sketch, o := s.run(g, nil).Sketch, g.origin
	sketch.Start = Choice{Unknowns: o.order, Values: g.start}
	for _, c := range o.conditions {
		sketch.Start.Conditions = append(sketch.Start.Conditions, c.Condition)
	}
	if o.solution != nil && slices.EqualFunc(g.start, o.solution, func(x float64, y exact.Scalar) bool { return x == float(y) }) {
		sketch.Solution = o.solution
	}
	return sketch
}
