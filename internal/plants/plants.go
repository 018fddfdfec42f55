// Package plants draws the models that a control engineer writes: a few tanks, rooms,
// springs or circuits with decimal rates, and the clocks, meters, modes and resets around them.
package plants

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A Plant is a model in the automaton language.
type Plant struct {
	Text string
	// Kind lists its units and features.
	Kind []string
}

// A variable has a derivative in each mode, which may be empty.
type variable struct {
	name  string
	rates []string
	// velocity marks one that a wall can stop or turn back, and counter a clock or a meter.
	velocity, counter bool
}

type generator struct {
	*rand.Rand
	modes     int
	variables []variable
	kind      []string
	params    []string
}

// maxVariables is reached only with a clock or a meter.
const maxVariables = 6

// Draw returns the unguarded plant of a seed. It has 2 to 6 variables and 1 to 3 modes.
func Draw(seed uint64) Plant { return draw(seed, false) }

// DrawGuarded returns the plant of a seed with inequalities as guards and staying conditions.
func DrawGuarded(seed uint64) Plant { return draw(seed, true) }

func draw(seed uint64, guarded bool) Plant {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0x91a7))}
	g.modes = []int{1, 1, 1, 2, 2, 2, 2, 3}[g.IntN(8)]
	for size := 2 + g.IntN(4); len(g.variables) < size; {
		if u := units[g.IntN(len(units))]; len(g.variables)+u.size <= size {
			g.kind = append(g.kind, u.name)
			u.add(g)
		}
	}
	g.addAccessories()
	discrete := g.chance(8, "discrete time")
	g.kind = append(g.kind, []string{"1 mode", "2 modes", "3 modes"}[g.modes-1])

	var body strings.Builder
	for mode := range g.modes {
		g.writeMode(&body, mode, discrete, guarded)
	}
	fmt.Fprintf(&body, "init m0 { %s }\n", g.start())
	g.writeEdges(&body, guarded)
	head := "var " + strings.Join(g.names(), ", ") + "\n"
	if len(g.params) > 0 {
		head += "param " + strings.Join(g.params, ", ") + "\n"
	}
	slices.Sort(g.kind)
	return Plant{Text: head + body.String(), Kind: slices.Compact(g.kind)}
}

// chance is true once in so many times, and then records a feature.
func (g *generator) chance(times int, feature string) bool {
	if g.IntN(times) > 0 {
		return false
	}
	g.kind = append(g.kind, feature)
	return true
}

func (g *generator) names() []string {
	names := make([]string, len(g.variables))
	for i, v := range g.variables {
		names[i] = v.name
	}
	return names
}

// decimal is positive and at most a bound, with two places.
func (g *generator) decimal(bound int) string {
	return fmt.Sprintf("%.2f", float64(1+g.IntN(100*bound))/100)
}

// writeMode writes a location. In discrete time its flow becomes a step of Euler's method.
func (g *generator) writeMode(text *strings.Builder, mode int, discrete, guarded bool) {
	var updates []string
	for _, v := range g.variables {
		switch rate := v.rates[mode]; {
		case rate == "":
		case !discrete:
			updates = append(updates, v.name+"' = "+rate)
		case rate == "*":
			updates = append(updates, v.name+" := *")
		default:
			updates = append(updates, fmt.Sprintf("%s := %[1]s + 0.1*(%s)", v.name, rate))
		}
	}
	var staying string
	if guarded {
		staying = fmt.Sprintf(" while %s >= -100", g.variables[0].name)
	}
	if discrete {
		fmt.Fprintf(text, "location m%d%s\nedge m%[1]d -> m%[1]d { %[3]s }\n", mode, staying, strings.Join(updates, "; "))
	} else {
		fmt.Fprintf(text, "location m%d%s { %s }\n", mode, staying, strings.Join(updates, "; "))
	}
}

func (g *generator) start() string {
	conditions := make([]string, len(g.variables))
	for i, v := range g.variables {
		value := g.IntN(21)
		if v.counter || v.velocity && g.IntN(2) == 0 {
			value = 0
		}
		conditions[i] = fmt.Sprintf("%s = %d", v.name, value)
	}
	switch i := g.IntN(len(conditions)); {
	case g.chance(8, "start in an interval"):
		conditions[i] = fmt.Sprintf("1 <= %s <= 2", g.variables[i].name)
	case g.chance(12, "start at a parameter"):
		conditions[i], g.params = g.variables[i].name+" = a", append(g.params, "a")
	}
	return strings.Join(conditions, "; ")
}

func (g *generator) writeEdges(text *strings.Builder, guarded bool) {
	edge := func(from, to int, reset string) {
		var guard string
		if guarded {
			guard = fmt.Sprintf(" when %s %s 5", g.variables[0].name, []string{"<=", ">="}[from%2])
		}
		fmt.Fprintf(text, "edge m%d -> m%d%s { %s }\n", from, to, guard, reset)
	}
	sometimes := func() string {
		if g.IntN(4) > 0 {
			return ""
		}
		return g.reset()
	}
	for mode := 1; mode < g.modes; mode++ {
		edge(mode-1, mode, sometimes())
	}
	if g.modes > 1 && g.chance(3, "switching back") {
		edge(g.modes-1, g.IntN(g.modes-1), sometimes())
	}
	if mode := g.IntN(g.modes); g.chance(8, "repeated reset") {
		edge(mode, mode, g.reset())
	}
}

func (g *generator) reset() string {
	g.kind = append(g.kind, "reset")
	switch v := g.variables[g.IntN(len(g.variables))]; {
	case v.counter, v.velocity && g.IntN(2) == 0:
		return v.name + " := 0"
	case v.velocity:
		return fmt.Sprintf("%s := -%s*%[1]s", v.name, g.decimal(1))
	default:
		return v.name + " := " + []string{g.decimal(9), v.name + " + " + g.decimal(9), g.decimal(1) + "*" + v.name, "*"}[g.IntN(4)]
	}
}
