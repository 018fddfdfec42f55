package native_test

// Runs in floating point of high precision, which share nothing with the modes.

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	// Numbers have precision bits, and a sum that is noiseBits smaller than its terms is zero.
	precision, noiseBits = 640, 400
	// A flow is followed for less than the inverse of its norm, so taylorTerms reach the precision.
	taylorTerms = 120
)

func number(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// A precise runs an unguarded automaton with one initial set, from one point of it.
type precise struct {
	*system.System
	space  *system.Space
	flows  [][][]*big.Float
	start  []*big.Float
	params []exact.Scalar
}

func newPrecise(t *testing.T, a *bridge.Automaton, random *rand.Rand) *precise {
	t.Helper()
	p := new(precise)
	var err error
	if p.System, _, err = system.Build(t.Context(), a); err != nil {
		t.Fatal(err)
	}
	if p.space, err = p.Space(t.Context(), 1, system.MaxMonomials); err != nil {
		t.Fatal(err)
	}
	sampler, err := region.NewSampler(t.Context(), a.Ring, a.Initial[0].Conditions)
	for found := false; !found && err == nil; {
		var point region.Point
		point, found, err = sampler.Point(t.Context(), random, 1000)
		p.params, p.start = point.Parameters, nil
		for _, value := range point.State {
			p.start = append(p.start, p.scalar(value))
		}
	}
	for i := 0; i < len(p.Flows) && err == nil; i++ {
		var matrix exact.Matrix
		matrix, err = p.Matrix(t.Context(), p.space, system.Action{Flow: true, Index: i})
		p.flows = append(p.flows, make([][]*big.Float, len(matrix)))
		for k, row := range matrix {
			for _, entry := range row {
				p.flows[i][k] = append(p.flows[i][k], p.scalar(entry))
			}
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *precise) scalar(s exact.Scalar) *big.Float {
	s, _ = exact.SubstituteParams(s, p.params)
	value, _ := exact.Float(s, precision)
	return value
}

func monomialAt(m exact.Monomial, at []*big.Float) *big.Float {
	product := number(1)
	for v, e := range m.All() {
		for square := new(big.Float).Copy(at[v]); e > 0; e /= 2 {
			if e%2 == 1 {
				product.Mul(product, square)
			}
			square.Mul(square, square)
		}
	}
	return product
}

// value is exactly zero where the terms cancel.
func (p *precise) value(f exact.Poly, at []*big.Float) *big.Float {
	sum, size := number(0), number(0)
	for _, term := range exact.Terms(f) {
		product := monomialAt(term.Monomial, at)
		sum.Add(sum, product.Mul(product, p.scalar(term.Coeff)))
		size.Add(size, product.Abs(product))
	}
	if sum.MantExp(nil) < size.MantExp(nil)-noiseBits {
		return number(0)
	}
	return sum
}

func (p *precise) values(fs []exact.Poly, at []*big.Float) []*big.Float {
	values := make([]*big.Float, len(fs))
	for i, f := range fs {
		values[i] = p.value(f, at)
	}
	return values
}

func (p *precise) satisfies(e bridge.Equation, state []*big.Float) bool {
	if e.Coordinates != nil {
		state = p.values(e.Coordinates, state)
	}
	return p.value(e.Value, state).Sign() == 0
}

// advance follows a flow for a share of the inverse of its norm.
func (p *precise) advance(state []*big.Float, flow int, share *big.Float) []*big.Float {
	norm, term := number(1), make([]*big.Float, p.space.Len())
	for i, m := range p.space.Monomials {
		term[i] = monomialAt(m, state)
		for _, entry := range p.flows[flow][i] {
			norm.Add(norm, new(big.Float).Abs(entry))
		}
	}
	state, step, product := slices.Clone(state), new(big.Float).Quo(share, norm), number(0)
	for k := 1; k <= taylorTerms; k++ {
		next, scale := make([]*big.Float, len(term)), new(big.Float).Quo(step, number(float64(k)))
		for i, row := range p.flows[flow] {
			next[i] = number(0)
			for j, entry := range row {
				if entry.Sign() != 0 {
					next[i].Add(next[i], product.Mul(entry, term[j]))
				}
			}
			next[i].Mul(next[i], scale)
		}
		term = next
		for v, position := range p.space.Position {
			state[v] = new(big.Float).Add(state[v], term[position])
		}
	}
	return state
}

// run follows some edges, and reports the state at the end of each stay. It asks choose,
// which gives numbers from 0 to 1, for each duration and each free value.
func (p *precise) run(edges []int, choose func() *big.Float, visit func(location int, state []*big.Float)) {
	state, location := p.start, p.Starts[0].Location
	for i := 0; ; i++ {
		at := p.Locations[location]
		for range 1 + len(at.Inputs)*p.Vars/2 {
			for _, flow := range at.Flows {
				state = p.advance(state, flow, choose())
			}
		}
		if visit(location, state); i == len(edges) {
			return
		}
		edge := p.Edges[edges[i]]
		if location = edge.To; edge.Reset != system.Unchanged {
			state = p.values(p.Resets[edge.Reset], state)
		}
		for _, v := range edge.Free {
			state[v] = choose()
		}
	}
}

// walk draws at most some edges that follow one another.
func (p *precise) walk(random *rand.Rand, length int) (edges []int) {
	for out := p.Locations[p.Starts[0].Location].Out; len(edges) < length && len(out) > 0; {
		edges = append(edges, out[random.IntN(len(out))])
		out = p.Locations[p.Edges[edges[len(edges)-1]].To].Out
	}
	return edges
}

// ranks returns, for each stay of a run, the rank of its state as a function of the choices.
func (p *precise) ranks(edges []int, random *rand.Rand) []int {
	const stepBits = 250
	var choices []*big.Float
	states := func(nudged int) (all [][]*big.Float) {
		next := 0
		p.run(edges, func() *big.Float {
			if next++; next > len(choices) {
				choices = append(choices, number(random.Float64()))
			}
			if next-1 == nudged {
				return new(big.Float).Add(choices[nudged], new(big.Float).SetMantExp(number(1), -stepBits))
			}
			return choices[next-1]
		}, func(_ int, state []*big.Float) { all = append(all, state) })
		return all
	}
	base := states(-1)
	bases := make([][][]*big.Float, len(base))
	for nudged := range choices {
		for stay, state := range states(nudged) {
			change := make([]*big.Float, len(state))
			for v := range state {
				change[v] = new(big.Float).Sub(state[v], base[stay][v])
			}
			if orthogonalise(change, bases[stay]).MantExp(nil) < -3*stepBits || dot(change, change).Sign() == 0 {
				continue
			}
			bases[stay] = append(bases[stay], change)
		}
	}
	ranks := make([]int, len(bases))
	for stay, basis := range bases {
		ranks[stay] = len(basis)
	}
	return ranks
}

func dot(a, b []*big.Float) *big.Float {
	sum := number(0)
	for i := range a {
		sum.Add(sum, new(big.Float).Mul(a[i], b[i]))
	}
	return sum
}

// orthogonalise takes an orthogonal basis out of a vector, and returns the square of what is left.
func orthogonalise(v []*big.Float, basis [][]*big.Float) *big.Float {
	for _, b := range basis {
		share := new(big.Float).Quo(dot(v, b), dot(b, b))
		for i := range v {
			v[i] = new(big.Float).Sub(v[i], new(big.Float).Mul(share, b[i]))
		}
	}
	return dot(v, v)
}

// reaches reports whether Newton's method, from all symbols 1, solves the state of a part for a point.
func (p *precise) reaches(part bridge.Part, point []*big.Float) bool {
	const steps, closeBits = 400, 200
	symbols := slices.Repeat([]*big.Float{number(1)}, len(part.Symbols))
	for range steps {
		miss := p.values(part.State, symbols)
		for v := range miss {
			miss[v].Sub(miss[v], point[v])
		}
		if square := dot(miss, miss); square.Sign() == 0 || square.MantExp(nil) < -closeBits {
			return true
		}
		// Least squares: each column carries a tiny unit vector, which damps it and records how it was combined.
		const dampingBits = 60
		var basis [][]*big.Float
		for k := range symbols {
			var column []*big.Float
			for _, f := range part.State {
				column = append(column, p.value(exact.Derivative(f, k), symbols))
			}
			column = append(column, slices.Repeat([]*big.Float{number(0)}, len(symbols))...)
			column[len(miss)+k] = new(big.Float).SetMantExp(number(1), -dampingBits)
			orthogonalise(column, basis)
			basis = append(basis, column)
		}
		miss = append(miss, slices.Repeat([]*big.Float{number(0)}, len(symbols))...)
		orthogonalise(miss, basis)
		// No power of a symbol may change much in one step.
		scale := number(1)
		for k, move := range miss[len(point):] {
			degree := 0
			for _, f := range part.State {
				degree = max(degree, exact.DegreeIn(f, k))
			}
			move.SetMantExp(move, dampingBits)
			if growth := new(big.Float).Mul(move, number(float64(degree))); degree > 2 && growth.Abs(growth).Cmp(scale) > 0 {
				scale = growth
			}
		}
		for k, move := range miss[len(point):] {
			symbols[k] = new(big.Float).Add(symbols[k], new(big.Float).Quo(move, scale))
		}
	}
	return false
}
