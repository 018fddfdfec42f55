package sketch

import (
	"context"
	"math"
	"slices"
)

const (
	// A typical run has this many legs, and steps in all. A step is about half of the flow's shortest time constant.
	typicalLegs, typicalSteps = 11, 40
	// leastSteps is what any leg may take, and polynomialSteps what a typical one may if the flow has no time constant.
	leastSteps, polynomialSteps = 8, 3
	typicalDigits               = 2
	// maxStates bounds the states that are kept for a location.
	maxStates = 2000
)

// Typical returns some different runs from inside the initial sets, with short numbers, that share their parameters.
func (s *Searcher) Typical(count int) (sketches []Sketch) {
	const tries = 4
	inside := func() float64 { return 0.15 + 0.7*s.random.Float64() }
	var parameters []float64
	for try := 0; len(s.origins) > 0 && len(sketches) < count && try < tries*count; try++ {
		g := s.draw(inside)
		if g.start = s.typicalStart(g.origin, parameters, inside); g.start == nil {
			continue
		}
		parameters, g.digits, g.legs, g.genes = g.start[s.vars:], typicalDigits, typicalLegs, nil
		for range typicalLegs {
			genes := make(gene, valueGenes+s.choices)
			for i := range genes {
				genes[i] = inside()
			}
			genes[exitGene], g.genes = s.random.Float64(), append(g.genes, genes)
		}
		s.chooseSteps(g)
		if next := s.sketch(g); !slices.ContainsFunc(sketches, next.same) {
			sketches = append(sketches, next)
		}
	}
	return sketches
}

func (s Sketch) same(other Sketch) bool {
	return s.Initial == other.Initial && slices.Equal(s.Start.Values, other.Start.Values) && slices.EqualFunc(s.Steps, other.Steps, func(a, b Step) bool {
		return a.Duration == b.Duration && a.Edge == b.Edge && slices.Equal(a.Values, b.Values)
	})
}

// typicalStart returns a member of an origin with some parameters, or with simple ones if those are nil. It returns nil if it finds none.
func (s *Searcher) typicalStart(o *origin, parameters []float64, pick func() float64) []float64 {
	point := o.point
	for _, v := range slices.Backward(slices.Sorted(slices.Values(o.order[:o.free]))) {
		point = o.moved(point, v, s.random, func(_ float64, found []window) float64 {
			k, gene := share(pick(), len(found))
			w := found[k]
			switch {
			case v >= s.vars && parameters != nil:
				return parameters[v-s.vars]
			case v >= s.vars && math.IsInf(w.to.at, 1):
				// Parameters that differ keep a run from being special.
				return nearest(found, max(0, math.Floor(w.from.at))+float64(1+(v-s.vars)%3))
			case v >= s.vars:
				gene = 0.75
			}
			return rounded(w.place(gene), typicalDigits, w.from.at, w.to.at)
		})
	}
	if parameters != nil && !slices.Equal(point[s.vars:], parameters) {
		return nil
	}
	return point
}

// chooseSteps lets a run go far enough to show its rates and to meet its guards.
func (s *Searcher) chooseSteps(g *genome) {
	unhurried, endless := false, false
	g.steps, s.left = typicalSteps, math.MaxInt
	out := s.run(g, func(_ int, l *leg) {
		if len(l.times) > typicalSteps {
			// Steps that have doubled all the way belong to a polynomial solution, or to a state at rest.
			endless, unhurried = true, unhurried || l.times[typicalSteps] < maxTime/1e3
		}
	})
	for _, step := range out.Steps {
		endless = endless || step.Duration > maxTime/1e6
	}
	if endless && !unhurried {
		g.steps = polynomialSteps
	} else if endless {
		g.steps = max(leastSteps, typicalSteps/out.legs)
	}
	// Too few steps would miss a guard that is far off.
	for g.steps < typicalSteps && s.run(g, nil).legs < out.legs {
		g.steps += 1 + g.steps/4
	}
}

// States returns, by location, states of many runs: the variables and then the parameters.
func (s *Searcher) States(ctx context.Context) [][][]float64 {
	const maxRuns, maxLength, statesPerLeg = 400, 64, 8
	states := make([][][]float64, len(s.places))
	for len(s.origins) > 0 && s.left > 0 && s.draws < maxRuns && ctx.Err() == nil {
		g := s.draw(s.extreme)
		g.legs, g.steps = min(g.legs, maxLength), min(g.steps, maxLength)
		s.run(g, func(location int, l *leg) {
			for i := 0; i <= statesPerLeg*min(1, int(math.Ceil(l.end))) && l.end >= 0; i++ {
				// The first moments of a stay are sampled more closely.
				state := l.stateAt(l.end * float64(i*i) / (statesPerLeg * statesPerLeg))[:s.vars+s.params]
				if len(states[location]) < maxStates {
					states[location] = append(states[location], state)
				} else {
					states[location][s.random.IntN(maxStates)] = state
				}
			}
		})
	}
	return states
}
