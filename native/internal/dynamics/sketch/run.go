package sketch

import (
	"math"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// A Sketch is a run in floating point. It is no proof that there is such a run.
type Sketch struct {
	// Initial is the position of the initial set, and Region that of the bad region in which the run ends, if it does.
	Initial, Region int
	// Start chooses the variables and, as the unknowns after those, the parameters.
	Start Choice
	// Solution, unless nil, is an exact start of which Start has the rounded values.
	Solution []exact.Scalar
	Steps    []Step
}

// A Choice gives values to some unknowns, in an order in which each can be made to meet the conditions that it completes.
type Choice struct {
	Unknowns   []int
	Conditions []bridge.Condition
	// Values has every variable, by position.
	Values []float64
}

// Decided lists, for each unknown, the conditions that have it and no later one.
func (c Choice) Decided() [][]bridge.Condition {
	conditions := make([]condition, len(c.Conditions))
	for i, source := range c.Conditions {
		conditions[i] = condition{Condition: source, variables: exact.Variables(source.Value)}
	}
	decided := make([][]bridge.Condition, len(c.Unknowns))
	for i, list := range decidedAt(conditions, c.Unknowns) {
		for _, member := range list {
			decided[i] = append(decided[i], member.Condition)
		}
	}
	return decided
}

// A Step is a wait if its Duration is positive, and otherwise a jump or a change of inputs.
type Step struct {
	Duration float64
	// Until, unless nil, is a condition whose value is zero at the end of the wait.
	Until *bridge.Condition
	// Edge is negative for a change of inputs.
	Edge int
	// Choice has the values of the free variables.
	Choice
}

// A genome decides all the choices of a run. Whatever its genes, which go from 0 to 1,
// the run respects the model, since they only pick among the times and values that are allowed.
type genome struct {
	origin *origin
	start  []float64
	// genes are for one leg after another, and then begin again.
	genes []gene
	// legs bounds the number of stays, and steps the length of each.
	legs, steps int
	// The margin is taken from the leg after skip on, and as a share of its terms if relative is set.
	skip     int
	relative bool
	// digits, unless 0, is how many significant ones the chosen numbers should have.
	digits int
}

// A gene has the exit, the time, what to aim at with free values, and then those values.
type gene []float64

const exitGene, timeGene, aimGene, valueGenes = 0, 1, 2, 3

// An outcome is what became of a genome.
type outcome struct {
	Sketch
	margin float64
	// legs counts those that were made.
	legs int
}

// run follows a genome until it meets a bad region, and shows each leg to visit, if that is not nil.
func (s *Searcher) run(g *genome, visit func(location int, l *leg)) outcome {
	const legWork = 600
	measure := func(value, size float64) float64 { return value }
	if g.relative {
		measure = func(value, size float64) float64 { return value / (size + math.SmallestNonzeroFloat64) }
	}
	out := outcome{Sketch: Sketch{Initial: g.origin.initial, Region: none}, margin: math.Inf(1)}
	state, at, l := s.complete(g.start), s.automaton.Initial[out.Initial].Location, &s.leg
	for state != nil && out.legs < g.legs && s.left > 0 {
		genes := g.genes[out.legs%len(g.genes)]
		l.begin(s.places[at], state)
		l.follow(g.steps, measure)
		if s.spend(legWork + 2*len(state) + l.work*(len(l.times)-1) + l.work/order); visit != nil {
			visit(at, l)
		}
		if out.legs++; out.legs > g.skip || out.legs == g.legs {
			out.margin = min(out.margin, l.margin)
		}
		for i, region := range l.bad {
			if found := l.open[len(l.exits)+i]; len(found) > 0 {
				out.Region, out.margin = region.index, 0
				out.Steps = l.wait(out.Steps, l.entry(found[0], g.digits))
				return out
			}
		}
		var enabled []int
		for i := range l.exits {
			if len(l.open[i]) > 0 {
				enabled = append(enabled, i)
			}
		}
		if len(enabled) == 0 || out.legs == g.legs {
			out.Steps = l.wait(out.Steps, l.last(g.digits))
			break
		}
		i, _ := share(genes[exitGene], len(enabled))
		k, within := share(genes[timeGene], len(l.open[enabled[i]]))
		e, moment := &l.exits[enabled[i]], l.moment(l.open[enabled[i]][k], within, g.digits)
		out.Steps = l.wait(out.Steps, moment)
		step := s.take(e, l.stateAt(moment.at), genes, g.digits)
		if at, state = e.to, step.Values; state != nil {
			out.Steps = append(out.Steps, step)
		}
	}
	return out
}

// moment picks one in a window. It keeps the condition only of a root that must be met exactly.
func (l *leg) moment(w window, gene float64, digits int) end {
	switch {
	case w.single() || gene == 0 && !w.from.open:
		return w.from
	case gene == 1 && !w.to.open && w.to.condition != none:
		return w.to
	}
	time := rounded(l.timeAt(w.place(gene)), digits, l.timeAt(w.from.at), l.timeAt(w.to.at))
	return end{at: l.momentAt(time), condition: none}
}

// entry picks a moment well inside a window, but soon after it opens.
func (l *leg) entry(w window, digits int) end {
	const steps = 2
	if w.from.at == 0 && !w.from.open {
		return w.from
	}
	w.to.at = min(w.to.at, w.from.at+steps)
	return l.moment(w, 0.5, digits)
}

// last picks a moment near the end of a stay.
func (l *leg) last(digits int) end {
	const nearly = 0.98
	return l.moment(window{end{0, none, false}, end{max(0, l.end), none, true}}, nearly, digits)
}

func (l *leg) wait(steps []Step, until end) []Step {
	if until.at == 0 {
		return steps
	}
	step := Step{Duration: l.timeAt(until.at)}
	if until.condition != none {
		step.Until = &l.watched[until.condition].Condition
	}
	return append(steps, step)
}

// take applies an exit to a state. Free values meet the target's staying conditions and,
// if they can, those of one of its exits. The step has no values if it cannot be taken.
func (s *Searcher) take(e *exit, before []float64, genes gene, digits int) Step {
	const valueWork = 400
	state, target := slices.Clone(before), s.places[e.to]
	for _, u := range e.reset {
		state[u.variable], _ = u.value.at(before)
		if s.spend(len(u.value)); !(math.Abs(state[u.variable]) < maxValue) {
			return Step{}
		}
	}
	step := Step{Edge: e.index, Choice: Choice{Unknowns: e.free, Values: state}}
	if len(e.free) == 0 {
		return step
	}
	aims := target.aims()
	first, _ := share(genes[aimGene], len(aims))
	for _, aim := range slices.Concat(aims[first:], aims[:first]) {
		conditions := make([]condition, len(aim))
		for i, position := range aim {
			conditions[i] = target.watched[position]
		}
		s.spend(valueWork * (len(e.free) + len(aim)))
		decided, chosen := decidedAt(conditions, e.free), true
		for i := 0; chosen && i < len(e.free); i++ {
			chosen = choose(decided[i], state, e.free[i], genes[valueGenes+i], digits)
		}
		if chosen && allHold(conditions, state) {
			step.Conditions = target.sources(aim)
			return step
		}
	}
	return Step{}
}
