package native_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// A plant is a random automaton with a simulator of its own, which shares nothing with the engine.
// Its variables are x, y, z and u. The last is an input or a parameter, and its runs keep it constant.
type plant struct {
	*rand.Rand
	input     bool
	size      int
	low, high [4]float64
	modes     []plantMode
}

type plantState [4]float64

// A plantMode has one edge, to the next mode, if it has a guard.
type plantMode struct {
	flow []plantPoly
	// staying and guard are not negative where they hold. With exact set, the guard is that staying is zero.
	staying, guard plantPoly
	exact          bool
	reset          []plantPoly
}

type plantPoly []plantTerm

type plantTerm struct {
	coefficient float64
	factors     []int
}

func (p plantPoly) at(s plantState) (sum float64) {
	for _, t := range p {
		for _, v := range t.factors {
			t.coefficient *= s[v]
		}
		sum += t.coefficient
	}
	return sum
}

func (p plantPoly) String() string {
	terms := []string{"0"}
	for _, t := range p {
		text := fmt.Sprintf("(%.2f)", t.coefficient)
		for _, v := range t.factors {
			text += "*" + plantVariable(v)
		}
		terms = append(terms, text)
	}
	return strings.Join(terms, " + ")
}

func plantVariable(v int) string { return "xyzu"[v : v+1] }

func termOf(coefficient float64, factors ...int) plantTerm { return plantTerm{coefficient, factors} }

// between draws a number with two decimals.
func (p *plant) between(low, high float64) float64 {
	return math.Round(100*(low+(high-low)*p.Float64())) / 100
}

// flow draws a damped linear flow, with some terms of higher degree.
func (p *plant) flow(nonlinear int) []plantPoly {
	flow := make([]plantPoly, p.size)
	for v := range flow {
		flow[v] = plantPoly{termOf(p.between(-1.5, 0), v), termOf(p.between(-2, 2), (v+1)%p.size), termOf(p.between(-1, 1))}
	}
	for range nonlinear {
		v := p.IntN(p.size)
		flow[v] = append(flow[v], termOf(p.between(-1, 1), p.IntN(p.size), p.IntN(p.size)), termOf(p.between(-0.5, 0), v, v, v))
	}
	return flow
}

var plantKinds = []struct {
	name  string
	build func(p *plant)
}{
	{"linear flow", func(p *plant) { p.modes = []plantMode{{flow: p.flow(0)}} }},
	{"nonlinear flow", func(p *plant) { p.modes = []plantMode{{flow: p.flow(2)}} }},
	{"staying condition", func(p *plant) {
		p.modes = []plantMode{{flow: p.flow(p.IntN(2)), staying: plantPoly{termOf(p.between(1.6, 2)), termOf(-1, 0)}}}
	}},
	{"input or parameter", func(p *plant) {
		flow := p.flow(p.IntN(2))
		p.low[3], p.high[3], p.input = p.between(-1, -0.1), p.between(0.1, 1), p.IntN(2) == 0
		flow[1] = append(flow[1], termOf(1, []int{3, 0}[:1+p.IntN(2)]...))
		p.modes = []plantMode{{flow: flow}}
	}},
	{"hysteresis", func(p *plant) {
		for _, side := range []float64{1, -1} {
			flow, threshold := p.flow(p.IntN(2)), p.between(1.6, 2)
			flow[0] = append(flow[0], termOf(4*side))
			staying := plantPoly{termOf(threshold + p.between(0.05, 0.3)), termOf(-side, 0)}
			p.modes = append(p.modes, plantMode{flow: flow, staying: staying, guard: plantPoly{termOf(-threshold), termOf(side, 0)}})
		}
	}},
	{"impact", func(p *plant) {
		p.size, p.low[0], p.high[0] = 2, 1, p.between(1, 2)
		p.modes = []plantMode{{
			flow:    []plantPoly{{termOf(1, 1)}, {termOf(p.between(-10, -1)), termOf(-0.1*float64(p.IntN(2)), 1)}},
			staying: plantPoly{termOf(1, 0)}, exact: true,
			reset: []plantPoly{{termOf(1, 0)}, {termOf(p.between(-1.1, -0.5), 1), termOf(p.between(0, 1))}},
		}}
	}},
	{"sampled control", func(p *plant) {
		p.size, p.low[2], p.high[2] = 2, 0, 0
		flow, period := append(p.flow(0), plantPoly{termOf(1)}), p.between(0.3, 1)
		p.size, p.modes = 3, []plantMode{{
			flow: flow, staying: plantPoly{termOf(period), termOf(-1, 2)}, exact: true,
			reset: []plantPoly{{termOf(1, 0)}, {termOf(p.between(-1, 1), 0), termOf(p.between(-1, 1), 1), termOf(p.between(-1, 1))}, {}},
		}}
	}},
	{"guarded loop", func(p *plant) {
		guard := plantPoly{termOf(p.between(3, 10)), termOf(-1, 0, 0)}
		p.modes = []plantMode{{guard: guard, reset: p.flow(p.IntN(2))}}
	}},
}

func newPlant(seed uint64) (p *plant, kind string) {
	p = &plant{Rand: rand.New(rand.NewPCG(seed, 3))}
	p.size = 2 + p.IntN(2)
	for v := range p.size {
		p.low[v] = p.between(-1, 1)
		p.high[v] = p.low[v] + float64(p.IntN(3))/4
	}
	chosen := plantKinds[seed%uint64(len(plantKinds))]
	chosen.build(p)
	return p, chosen.name
}

func (p *plant) String() string {
	assignments := func(values []plantPoly, operator string) (text string) {
		for v, value := range values {
			text += fmt.Sprintf(" %s%s %v;", plantVariable(v), operator, value)
		}
		return strings.TrimSuffix(text, ";")
	}
	bounds := func(v int) string { return fmt.Sprintf("%.2f <= %s <= %.2f", p.low[v], plantVariable(v), p.high[v]) }
	lines := []string{"var " + "x, y, z"[:3*p.size-2]}
	var start []string
	for v := range p.size {
		start = append(start, bounds(v))
	}
	if p.input {
		lines[0] += ", u"
	} else if p.low[3] < p.high[3] {
		lines, start = append(lines, "param u"), append(start, bounds(3))
	}
	for i, m := range p.modes {
		switch flow := assignments(m.flow, "' ="); {
		case p.input:
			lines = append(lines, fmt.Sprintf("location m%d while %s {%s; u' = * }", i, bounds(3), flow))
		case m.staying != nil:
			lines = append(lines, fmt.Sprintf("location m%d while %v >= 0 {%s }", i, m.staying, flow))
		default:
			lines = append(lines, fmt.Sprintf("location m%d {%s }", i, flow))
		}
	}
	for i, m := range p.modes {
		edge, reset := fmt.Sprintf("edge m%d -> m%d when", i, (i+1)%len(p.modes)), assignments(m.reset, " :=")
		if m.exact {
			lines = append(lines, fmt.Sprintf("%s %v = 0 {%s }", edge, m.staying, reset))
		} else if m.guard != nil {
			lines = append(lines, fmt.Sprintf("%s %v >= 0 {%s }", edge, m.guard, reset))
		}
	}
	return strings.Join(lines, "\n") + "\ninit m0 { " + strings.Join(start, "; ") + " }\n"
}

// advance is one step of the classical Runge-Kutta method.
func (m plantMode) advance(s plantState, h float64) plantState {
	next, probe := s, s
	for stage, weight := range []float64{1, 2, 2, 1} {
		var slope plantState
		for v, f := range m.flow {
			slope[v] = f.at(probe)
		}
		for v := range s {
			next[v] += h * weight * slope[v] / 6
			probe[v] = s[v] + h*slope[v]*[]float64{0.5, 0.5, 1, 0}[stage]
		}
	}
	return next
}

// simulate visits the states of mode 0 on a run from a corner of the initial box. The run jumps as late as it can.
func (p *plant) simulate(visit func(plantState)) {
	const step, steps, maxJumps, escape = 1e-3, 5000, 6, 10
	var s plantState
	for v := range s {
		s[v] = []float64{p.low[v], p.high[v]}[p.IntN(2)]
	}
	for i, mode, jumps := 0, 0, 0; i < steps && max(slices.Max(s[:]), -slices.Min(s[:])) < escape; i++ {
		m := p.modes[mode]
		if mode == 0 {
			visit(s)
		}
		if next := m.advance(s, step); m.flow != nil && m.staying.at(next) >= 0 {
			s = next
			continue
		}
		for h := step / 2; h > 1e-15 && m.exact; h /= 2 {
			if next := m.advance(s, h); m.staying.at(next) >= 0 {
				s = next
			}
		}
		if jumps++; jumps > maxJumps || !m.exact && !(m.guard.at(s) > 1e-6) {
			return
		}
		before := s
		for v, value := range m.reset {
			s[v] = value.at(before)
		}
		if mode = (mode + 1) % len(p.modes); p.modes[mode].staying.at(s) < 0 {
			return
		}
	}
}
