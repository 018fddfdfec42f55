package native_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
)

// A generator draws automata with structure: each flow and reset is made of small
// blocks, in coordinates that a random integer matrix of determinant 1 has mixed.
// An unstructured automaton would almost never have an invariant.
type generator struct {
	*rand.Rand
	vars int
	// mix and unmix are inverse, and act on the variables and the constant 1, which is last.
	mix, unmix matrix
	// sizes are those of the blocks. Sharing them keeps more invariants alive.
	sizes []int
	// spice draws what a flavour adds, so that the rest is the same in each.
	spice   *rand.Rand
	flavour flavour
}

// A flavour adds one feature to the random automata.
type flavour struct {
	name string
	// declaration declares k, by which some blocks are then multiplied.
	declaration string
	// free makes some updates "*".
	free bool
	// start is the value of some initial variables.
	start string
	// curved replaces two initial values by a polynomial equation that they meet.
	curved bool
	// guarded puts conditions on some edges.
	guarded bool
	// small keeps to four variables.
	small bool
	// large, unless 0, is some of the initial values.
	large int
}

var (
	plain    = flavour{name: "plain"}
	flavours = []flavour{
		{name: "parameter", declaration: "param k"},
		{name: "algebraic", declaration: "const k = sqrt(2)"},
		{name: "symbolic-start", start: "a"},
		{name: "free", free: true},
	}
)

type matrix [][]int

func zero(n int) matrix {
	m := make(matrix, n)
	for i := range m {
		m[i] = make([]int, n)
	}
	return m
}

func unit(n int) matrix {
	m := zero(n)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

func (a matrix) times(b matrix) matrix {
	product := zero(len(a))
	for i := range a {
		for j := range a {
			for k := range a {
				product[i][j] += a[i][k] * b[k][j]
			}
		}
	}
	return product
}

// Blocks by size. The last column of each is its constant term.
var (
	flowBlocks = [][]matrix{
		1: {{{0, 0}}, {{0, 0}}, {{0, 1}}, {{1, 0}}, {{-1, 0}}, {{2, 0}}, {{-2, 0}}, {{3, 0}}, {{-1, 1}}},
		2: {
			{{0, 0, 0}, {0, 0, 0}}, {{0, -1, 0}, {1, 0, 0}}, {{0, -2, 0}, {2, 0, 0}}, {{0, 1, 0}, {-2, 0, 0}},
			{{0, 1, 0}, {0, 0, 0}}, {{0, 1, 0}, {0, 0, -1}}, {{1, 1, 0}, {0, 1, 0}}, {{-1, -1, 0}, {1, -1, 0}},
			{{0, 1, 0}, {2, 0, 0}}, {{1, 0, 0}, {0, -1, 0}},
		},
		3: {{{0, 1, 0, 0}, {0, 0, 1, 0}, {2, 0, 0, 0}}, {{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 0}}, {{0, -1, 0, 0}, {1, 0, -1, 0}, {0, 1, 0, 0}}},
	}
	resetBlocks = [][]matrix{
		1: {{{1, 0}}, {{1, 0}}, {{1, 0}}, {{-1, 0}}, {{2, 0}}, {{4, 0}}, {{3, 0}}, {{-2, 0}}, {{1, 1}}, {{0, 0}}, {{0, 1}}},
		2: {
			{{1, 0, 0}, {0, 1, 0}}, {{1, 0, 0}, {0, 1, 0}}, {{0, 1, 0}, {1, 0, 0}}, {{0, -1, 0}, {1, 0, 0}}, {{0, -1, 0}, {1, 1, 0}},
			{{1, 0, 0}, {0, -1, 0}}, {{1, 1, 0}, {0, 1, 0}}, {{0, 1, 0}, {1, 1, 0}}, {{1, -1, 0}, {1, 1, 0}}, {{2, 0, 0}, {0, 2, 0}},
			{{0, 1, 0}, {0, 0, 0}}, {{1, 0, 0}, {0, 0, 0}}, {{0, 0, 0}, {2, 0, 0}},
		},
		3: {
			{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}, {{0, 1, 0, 0}, {0, 0, 1, 0}, {1, 0, 0, 0}},
			{{1, 1, 0, 0}, {0, 1, 1, 0}, {0, 0, 1, 0}}, {{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 0}},
		},
	}
)

// randomModel returns the text of an automaton with 2 to 6 variables and 1 to 4 locations.
func randomModel(seed uint64, f flavour) string {
	text, _ := randomModelAndState(seed, f)
	return text
}

// randomModelAndState also returns the equations of one initial state.
func randomModelAndState(seed uint64, f flavour) (model, state string) {
	g := newGenerator(seed, f.small)
	g.spice, g.flavour = rand.New(rand.NewPCG(seed, 1)), f
	var text strings.Builder
	names := make([]string, g.vars)
	for v := range names {
		names[v] = fmt.Sprintf("x%d", v)
	}
	fmt.Fprintf(&text, "var %s\n", strings.Join(names, ", "))
	fmt.Fprintln(&text, f.declaration)
	if f.start != "" {
		fmt.Fprintf(&text, "param %s\n", f.start)
	}
	locations := 1 + g.IntN(4)
	for q := range locations {
		var flow string
		if g.IntN(3) > 0 {
			flow = g.updates(flowBlocks, 0, "' =")
		}
		fmt.Fprintf(&text, "location q%d { %s }\n", q, flow)
		if q > 0 {
			fmt.Fprintf(&text, "edge q%d -> q%d%s { %s }\n", g.IntN(q), q, g.guard(), g.updates(resetBlocks, 1, " :="))
		}
	}
	for range g.IntN(3) {
		fmt.Fprintf(&text, "edge q%d -> q%d%s { %s }\n", g.IntN(locations), g.IntN(locations), g.guard(), g.updates(resetBlocks, 1, " :="))
	}
	start, state := g.start()
	fmt.Fprintf(&text, "init q0 { %s }\n", start)
	return text.String(), state
}

// start returns initial conditions, and the equations of one state that meets them.
func (g *generator) start() (conditions, state string) {
	var start, point, values []string
	for v := range g.vars {
		value, fixed := "3", g.IntN(16) > 0
		if fixed {
			value = fmt.Sprint(g.IntN(5) - 2)
			if g.flavour.start != "" && g.spice.IntN(3) == 0 {
				value = g.flavour.start
			}
			if g.flavour.large != 0 && g.spice.IntN(4) == 0 {
				value = fmt.Sprint(g.flavour.large)
			}
		}
		values, point = append(values, "("+value+")"), append(point, fmt.Sprintf("x%d = %s", v, value))
		if fixed && (!g.flavour.curved || v > 1) {
			start = append(start, point[v])
		}
	}
	if g.flavour.curved {
		curve := curves[g.spice.IntN(len(curves))]
		start = append(start, curve+" = "+strings.NewReplacer("x0", values[0], "x1", values[1]).Replace(curve))
	}
	return strings.Join(start, "; "), strings.Join(point, "; ")
}

// curves are the left sides of polynomial initial conditions.
var curves = []string{"x0*x1", "x0*x1", "x0^2 + x1^2", "x0^2 - x1^2", "x1 - x0^2", "x0^2", "x1^2 - x0^3"}

func (g *generator) guard() string {
	if !g.flavour.guarded || g.spice.IntN(2) == 0 {
		return ""
	}
	left, right := fmt.Sprintf("x%d", g.spice.IntN(g.vars)), fmt.Sprint(g.spice.IntN(3)-1)
	switch g.spice.IntN(5) {
	case 0:
		right = fmt.Sprintf("x%d", g.spice.IntN(g.vars))
	case 1:
		right = cmp.Or(g.flavour.start, right)
	}
	return fmt.Sprintf(" when %s %s %s", left, []string{"=", "=", "=", "!="}[g.spice.IntN(4)], right)
}

func newGenerator(seed uint64, small bool) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	if g.vars = 2 + g.IntN(5); small && g.vars > 4 {
		g.vars -= 2
	}
	g.mix, g.unmix = unit(g.vars+1), unit(g.vars+1)
	for range g.IntN(2 * g.vars) {
		if i, j := g.IntN(g.vars), g.IntN(g.vars+1); i != j {
			shear, back := unit(g.vars+1), unit(g.vars+1)
			shear[i][j] = 1 - 2*g.IntN(2)
			back[i][j] = -shear[i][j]
			g.mix, g.unmix = shear.times(g.mix), g.unmix.times(back)
		}
	}
	for left := g.vars; left > 0; left -= g.sizes[len(g.sizes)-1] {
		g.sizes = append(g.sizes, min(left, []int{1, 1, 1, 2, 2, 2, 3}[g.IntN(7)]))
	}
	return g
}

// updates writes a random map of blocks, which takes the constant 1 to one.
func (g *generator) updates(blocks [][]matrix, one int, operator string) string {
	fixed, scaled, at := zero(g.vars+1), zero(g.vars+1), 0
	fixed[g.vars][g.vars] = one
	for _, size := range g.sizes {
		m := fixed
		if g.flavour.declaration != "" && g.spice.IntN(3) == 0 {
			m = scaled
		}
		for i, row := range blocks[size][g.IntN(len(blocks[size]))] {
			copy(m[at+i][at:], row[:size])
			m[at+i][g.vars] = row[size]
		}
		at += size
	}
	fixed, scaled = g.mix.times(fixed).times(g.unmix), g.mix.times(scaled).times(g.unmix)
	var updates []string
	for v := range g.vars {
		value := affine(fixed[v])
		if g.flavour.declaration != "" {
			value += " + k*(" + affine(scaled[v]) + ")"
		}
		if g.flavour.free && g.spice.IntN(12) == 0 {
			value = "*"
		}
		updates = append(updates, fmt.Sprintf("x%d%s %s", v, operator, value))
	}
	return strings.Join(updates, "; ")
}

func affine(row []int) string {
	text := fmt.Sprint(row[len(row)-1])
	for v, c := range row[:len(row)-1] {
		if c != 0 {
			text += fmt.Sprintf(" + %d*x%d", c, v)
		}
	}
	return text
}
