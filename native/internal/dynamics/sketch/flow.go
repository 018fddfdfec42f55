package sketch

// A flow is followed by Taylor's method. Each step gives every variable and every
// watched condition as a polynomial in the fraction of the step that has passed, so
// the times at which a guard holds are found from roots, and none is stepped over.

import (
	"math"
	"slices"
)

const (
	order = 12
	// accuracy bounds the last terms of a step, as a share of the size of the value.
	accuracy = 1e-11
	// firstStep is no round number, so that few events fall on the end of a step.
	firstStep = 0.7853
	// A variable is followed accurately down to floorShare of the largest.
	floorShare = 1e-6
	// A run ends where a variable or the time passes these.
	maxValue, maxTime = 1e30, 1e12
)

type series [order + 1]float64

// A leg is the time that may be spent at one location. A moment in it is a number of steps.
type leg struct {
	*place
	start []float64
	// times has the time at the start of each step and at the end, and moving has the series of the rates' variables, step after step.
	times  []float64
	moving []series
	// open has the windows of each exit, and then of each bad region.
	open [][]window
	// end is the last moment at which the staying conditions hold, or none.
	end float64
	// margin is the least distance from a bad region.
	margin float64

	// floor is the size below which a variable is not followed accurately.
	floor float64
	// clear marks the watched conditions whose values have been clearly not zero.
	clear []bool

	weights [][]float64
	gates   []series
	values  []series
	courses []course
}

// begin prepares for a stay from a state.
func (l *leg) begin(p *place, state []float64) {
	l.place, l.start, l.end, l.margin = p, state, none, math.Inf(1)
	l.times, l.moving = append(l.times[:0], 0), l.moving[:0]
	l.open, l.weights = resized(l.open, len(p.exits)+len(p.bad)), resized(l.weights, len(p.gates))
	l.gates, l.values = resized(l.gates, len(p.circuit.Gates)), resized(l.values, len(p.watched))
	l.courses, l.clear = resized(l.courses, len(p.watched)), resized(l.clear, len(p.watched))
	clear(l.clear)
	for i := range l.open {
		l.open[i] = l.open[i][:0]
	}
	for i := range p.gates {
		l.weights[i] = l.weights[i][:0]
		for _, t := range p.output(i) {
			l.weights[i] = append(l.weights[i], product(t.coeff, t.fixed, state))
		}
	}
	for i, g := range p.circuit.Gates {
		if l.gates[i] = (series{1}); g.Variable >= 0 {
			l.gates[i][0] = state[g.Variable]
		}
	}
}

func resized[T any](items []T, length int) []T {
	return slices.Grow(items[:0], length)[:length]
}

// follow takes at most some steps, for as long as the staying conditions hold.
func (l *leg) follow(steps int, measure func(value, size float64) float64) {
	if len(l.rates) == 0 {
		l.expand(0, 0)
		l.observe(0, measure)
		return
	}
	for step, length := 0, firstStep; step < steps; step++ {
		if length = l.step(length); length == 0 || l.fades() {
			return
		}
		l.times = append(l.times, l.times[step]+length)
		for _, g := range l.rateGates {
			l.moving = append(l.moving, l.gates[g])
		}
		if !l.observe(step, measure) || l.times[step+1] > maxTime {
			return
		}
		for _, g := range l.rateGates {
			if l.gates[g][0] = horner(l.gates[g][:], 1); !(math.Abs(l.gates[g][0]) < maxValue) {
				return
			}
		}
		length *= 2
	}
}

// expand works out the series up to some power, for a step of some length.
func (l *leg) expand(length float64, top int) {
	for k := range top + 1 {
		for i, g := range l.circuit.Gates {
			if g.Product() {
				x, y, sum := &l.gates[g.Left], &l.gates[g.Right], 0.0
				for j := range k + 1 {
					sum += x[j] * y[k-j]
				}
				l.gates[i][k] = sum
			}
		}
		for i, gates := range l.place.gates {
			sum := 0.0
			for t, g := range gates {
				sum += l.weights[i][t] * l.gates[g][k]
			}
			if i >= len(l.rates) {
				l.values[i-len(l.rates)][k] = sum
			} else if k < order {
				l.gates[l.rateGates[i]][k+1] = sum * length / float64(k+1)
			}
		}
	}
	for i := range l.courses {
		size := 0.0
		for t, g := range l.place.gates[len(l.rates)+i] {
			size += math.Abs(l.weights[len(l.rates)+i][t] * l.gates[g][0])
		}
		l.courses[i] = course{l.values[i][:top+1], size, l.watched[i].Relation, l.courses[i].roots}
	}
}

// step expands the series for the longest step that is accurate, of at most some length, which it returns. Zero is a failure.
func (l *leg) step(length float64) float64 {
	const tries, shrink = 6, 1e-12
	for range tries {
		l.expand(length, order)
		floor := 0.0
		for _, g := range l.rateGates {
			floor = max(floor, floorShare*math.Abs(l.gates[g][0]))
		}
		excess := 0.0
		measure := func(s *series, size float64) {
			if last := math.Abs(s[order-1]) + math.Abs(s[order]); last != 0 {
				excess = max(excess, last/(accuracy*(size+min(math.Abs(s[1]), floor/floorShare)/100)))
			}
		}
		if floor == 0 {
			floor = min(1, math.Abs(horner(l.gates[l.rateGates[0]][:3], 1))) + tolerance
		}
		l.floor = floor
		for _, g := range l.rateGates {
			measure(&l.gates[g], math.Abs(l.gates[g][0])+floor)
		}
		for i := range l.values {
			measure(&l.values[i], l.courses[i].size+floor)
		}
		if excess <= 1 {
			return length
		}
		if !(excess < math.Inf(1)) {
			length *= shrink
			continue
		}
		ratio := math.Pow(excess, -1.0/(order-1))
		for _, g := range l.rateGates {
			l.gates[g].rescale(ratio)
		}
		for i := range l.values {
			l.values[i].rescale(ratio)
		}
		return length * ratio
	}
	return 0
}

// fades reports whether the value of a condition has come so near to zero, for a whole step, that rounding would soon decide its sign.
func (l *leg) fades() bool {
	const band, least = 1000 * tolerance, 1e-200
	for i := range l.courses {
		c := &l.courses[i]
		faint := max(math.Abs(c.coeffs[0]), math.Abs(horner(c.coeffs, 1))) < band*(c.size+l.floor)+least
		if faint && l.clear[i] && c.coeffs[order] != 0 {
			return true
		}
		l.clear[i] = l.clear[i] || !faint
	}
	return false
}

func (s *series) rescale(ratio float64) {
	for k, power := 1, ratio; k <= order; k, power = k+1, power*ratio {
		s[k] *= power
	}
}

// observe notes the windows and the margin in a step, and reports whether the stay may go on after it.
func (l *leg) observe(step int, measure func(value, size float64) float64) bool {
	limit := float64(min(1, len(l.rates)))
	for i := range l.courses {
		l.courses[i].solve(0, limit)
	}
	stay := windows(l.courses, l.staying, 0, limit)
	if len(stay) == 0 || stay[0].from.at > 0 {
		return false
	}
	goesOn := stay[0].to.at == limit && !stay[0].to.open
	limit = stay[0].to.at
	l.end = float64(step) + limit
	for i := range l.open {
		for _, w := range windows(l.courses, l.exit(i).conditions, 0, 1) {
			if w.from.at > limit*(1+tolerance) {
				break
			}
			w.from.at, w.to.at = float64(step)+w.from.at, float64(step)+max(w.from.at, min(w.to.at, limit))
			if last := len(l.open[i]) - 1; last < 0 || l.open[i][last].to.at < w.from.at || w.from.open {
				l.open[i] = append(l.open[i], w)
			} else if w.to.at > w.from.at {
				l.open[i][last].to = w.to
			}
		}
	}
	for _, region := range l.bad {
		l.approach(region.conditions, limit, measure)
	}
	return goesOn
}

// approach lowers the margin to the distance from a region at the end of a step, and wherever one of its conditions turns or is met.
func (l *leg) approach(conditions []int, limit float64, measure func(value, size float64) float64) {
	distance := func(x float64) {
		sum := 0.0
		for _, i := range conditions {
			if value, size := l.courses[i].at(x); !holds(l.courses[i].relation, value, size) {
				sum += measure(math.Abs(value), size)
			}
		}
		if sum < l.margin {
			l.margin = sum
		}
	}
	distance(limit)
	for _, i := range conditions[:len(conditions)-len(l.staying)] {
		for _, x := range append(crossings(derivative(l.courses[i].coeffs), 0, limit), l.courses[i].roots...) {
			if x > 0 && x < limit {
				distance(x)
			}
		}
	}
}

// exit returns an exit, or after those a bad region.
func (p *place) exit(i int) *exit {
	if i < len(p.exits) {
		return &p.exits[i]
	}
	return &p.bad[i-len(p.exits)]
}

// split returns the step in which a moment lies, and the fraction of it.
func (l *leg) split(moment float64) (int, float64) {
	step := min(int(moment), len(l.times)-2)
	return step, moment - float64(step)
}

func (l *leg) timeAt(moment float64) float64 {
	if moment == 0 {
		return 0
	}
	step, fraction := l.split(moment)
	return l.times[step] + fraction*(l.times[step+1]-l.times[step])
}

func (l *leg) momentAt(time float64) float64 {
	next, _ := slices.BinarySearch(l.times, time)
	step := min(max(next, 1), len(l.times)-1) - 1
	return float64(step) + (time-l.times[step])/(l.times[step+1]-l.times[step])
}

// stateAt returns a new state. What is zero but for rounding is made zero, as the conditions took it to be.
func (l *leg) stateAt(moment float64) []float64 {
	const rounding = 1e-13
	state := slices.Clone(l.start)
	for i := 0; moment > 0 && i < len(l.rates); i++ {
		step, fraction := l.split(moment)
		s := &l.moving[step*len(l.rates)+i]
		value, size := (&course{coeffs: s[:], size: math.Abs(s[0])}).at(fraction)
		if state[l.rates[i].variable] = value; math.Abs(value) < rounding*size {
			state[l.rates[i].variable] = 0
		}
	}
	return state
}
