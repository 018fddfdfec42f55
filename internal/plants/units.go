package plants

import (
	"fmt"
	"slices"
	"strings"
)

// A unit is a physical part of a plant, with a number of variables.
type unit struct {
	name string
	size int
	add  func(*generator)
}

var units = []unit{
	{"decay", 1, func(g *generator) { g.add("c", "-{k}*{0}") }},
	{"decay", 1, func(g *generator) { g.add("c", "-{k}*{0}") }},
	{"room", 1, func(g *generator) { g.add("T", "-{k}*({0} - 5) + {drive}") }},
	{"capacitor", 1, func(g *generator) { g.add("q", "({drive} - {0})/{k}") }},
	{"two tanks", 2, func(g *generator) { g.add("h h", "{drive} - {k}*{0}", "{k}*{0} - {l}*{1}") }},
	{"three tanks", 3, func(g *generator) { g.add("h h h", "{drive} - {k}*{0}", "{k}*{0} - {l}*{1}", "{l}*{1} - {m}*{2}") }},
	{"equal tanks", 2, func(g *generator) { g.add("h h", "{drive} - {k}*{0}", "{k}*({0} - {1})") }},
	{"two coupled rooms", 2, func(g *generator) {
		g.add("T T", "{k}*({1} - {0}) - {l}*({0} - 5) + {drive}", "{k}*({0} - {1}) - {m}*({1} - 5)")
	}},
	{"three coupled rooms", 3, func(g *generator) {
		g.add("T T T", "{k}*({1} - {0}) + {drive}", "{k}*({0} - {1}) + {l}*({2} - {1})", "{l}*({1} - {2}) - {m}*({2} - 5)")
	}},
	{"spring", 2, func(g *generator) { g.add("x v", "{1}", "-{k}*{0} + {drive}") }},
	{"spring and damper", 2, func(g *generator) { g.add("x v", "{1}", "-{k}*{0} - {l}*{1} + {drive}") }},
	{"two masses", 4, func(g *generator) { g.add("x v x v", "{1}", "-{k}*{0} + {l}*({2} - {0})", "{3}", "{l}*({0} - {2})") }},
	{"two masses and a damper", 4, func(g *generator) {
		g.add("x v x v", "{1}", "-{k}*{0} + {l}*({2} - {0}) - {m}*{1}", "{3}", "{l}*({0} - {2}) + {drive}")
	}},
	{"circuit", 2, func(g *generator) { g.add("q i", "{1}", "({drive} - {k}*{1} - {0}/{l})/{m}") }},
	{"motor", 2, func(g *generator) { g.add("i w", "{drive} - {k}*{0} - {l}*{1}", "{l}*{0} - {m}*{1}") }},
	{"rotor", 2, func(g *generator) { g.add("x y", "{k}*{1}", "-{k}*{0}") }},
	{"damped rotor", 2, func(g *generator) { g.add("x y", "{k}*{1} - {l}*{0}", "-{k}*{0} - {l}*{1}") }},
	{"cart with drag", 2, func(g *generator) { g.add("x v", "{1}", "{drive} - {k}*{1}") }},
	{"falling body", 2, func(g *generator) { g.add("y v", "{1}", "{drive} - 9.81") }},
	{"heated wire", 2, func(g *generator) { g.add("i T", "{drive} - {k}*{0}", "{0}^2 - {l}*{1}") }},
}

// add appends variables, named by some letters and their positions. In their derivatives
// {0} is the first of them, {k}, {l} and {m} are rates, and {drive} is a constant input.
// From one mode to the next a unit stays as it is, or its drive or one rate changes, or it rests.
func (g *generator) add(letters string, derivatives ...string) {
	first := len(g.variables)
	var pairs []string
	for i, letter := range strings.Fields(letters) {
		name := fmt.Sprint(letter, first+i)
		g.variables = append(g.variables, variable{name: name, velocity: letter == "v", rates: make([]string, g.modes)})
		pairs = append(pairs, fmt.Sprintf("{%d}", i), name)
	}
	drive := func() string { return []string{"0", g.decimal(9)}[g.IntN(2)] }
	rates, input := []string{g.decimal(2), g.decimal(2), g.decimal(2)}, drive()
	for mode := range g.modes {
		switch change := g.IntN(8); {
		case mode == 0 || change < 2:
		case change < 5:
			input = drive()
		case change < 7:
			rates[g.IntN(len(derivatives))%len(rates)] = g.decimal(2)
		default:
			continue
		}
		fill := strings.NewReplacer(slices.Concat(pairs, []string{"{k}", rates[0], "{l}", rates[1], "{m}", rates[2], "{drive}", input})...)
		for i, derivative := range derivatives {
			g.variables[first+i].rates[mode] = fill.Replace(derivative)
		}
	}
}

// addAccessories may add a clock, a meter or a disturbance that can take any course.
func (g *generator) addAccessories() {
	target := &g.variables[g.IntN(len(g.variables))]
	watched := target.name
	accessory := func(times int, feature, name, rate string) bool {
		added := len(g.variables) < maxVariables && g.chance(times, feature)
		if added {
			g.variables = append(g.variables, variable{name: name, rates: slices.Repeat([]string{rate}, g.modes), counter: true})
		}
		return added
	}
	if rates := target.rates; accessory(12, "input", "u", "*") {
		rates[0] += " + u"
	}
	accessory(4, "clock", "t", "1")
	accessory(6, "energy meter", "E", watched+"^2")
	accessory(8, "flow meter", "F", watched)
}
