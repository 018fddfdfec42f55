package modes

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/spectrum"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
)

// sweep returns a chart whose closure holds all that a flow makes of a set, or all that
// the identity component of a cycle's powers does. It is no larger than that if the
// eigenvalues have only the relations that the blocks show.
func (w *worker) sweep(c chart, a *action) chart {
	entries := make([][]exact.Poly, len(a.blocks))
	var moving []*block
	for i, b := range a.blocks {
		if entries[i] = w.onAll(c, b.chain); b.chain == nil {
			entries[i] = w.onAll(c, b.coordinates)
		}
		if slices.ContainsFunc(entries[i], nonZero) && (!a.cycle || a.connected || !b.factor.Equal(exact.Var(0))) {
			moving = append(moving, b)
		}
	}
	s := sweeper{worker: w, action: a, chart: c, elements: map[string][]exact.Poly{}}
	scales := s.scales(moving)
	var values []exact.Poly
	for i, b := range a.blocks {
		switch k := slices.Index(moving, b); {
		case k < 0:
			values = append(values, make([]exact.Poly, len(b.coordinates))...)
		case b.factor.Degree() == 1 && !scales[k].IsZero():
			values = append(values, w.product(s.unipotent(b, entries[i]), scales[k]))
		case !scales[k].IsZero() && slices.ContainsFunc(moving, func(other *block) bool { return other != b && other.factor.Equal(b.factor) }):
			values = append(values, w.moved(b, entries[i], s.element(b, scales[k]))...)
		default:
			values = append(values, s.turn(b, entries[i], scales[k])...)
		}
	}
	s.state = values
	s.state = w.onAll(s.chart, a.backward)
	return s.chart
}

// A sweeper builds the chart of a sweep.
type sweeper struct {
	*worker
	*action
	chart
	// time is zero until some link needs a symbol for it.
	time exact.Poly
	// elements has, by factor, the polynomial in T that moves all its blocks alike.
	elements map[string][]exact.Poly
}

// scales returns the monomial by which each block's mode or forms are scaled. It is
// zero for a block whose coordinates are bound by nothing.
func (s *sweeper) scales(blocks []*block) []exact.Poly {
	var rates []exact.Scalar
	var scaled []int
	for i, b := range blocks {
		rate := s.rate(s.action, b)
		if s.connected && !positive(rate) {
			continue
		}
		if d := b.factor.Degree(); d == 1 || b.chain == nil && (d <= maxNormDegree || s.paired(s.action, b)) {
			rates, scaled = append(rates, rate), append(scaled, i)
		}
	}
	weights := s.weights(rates, s.cycle)
	// A norm whose rate is related to no other can take any value.
	for k := len(scaled) - 1; k >= 0; k-- {
		if b := blocks[scaled[k]]; b.factor.Degree() > 1 && !s.paired(s.action, b) {
			others := slices.Delete(slices.Clone(rates), k, k+1)
			if fewer := s.weights(others, s.cycle); len(fewer) < len(weights) {
				rates, scaled, weights = others, slices.Delete(scaled, k, k+1), fewer
			}
		}
	}
	scales := make([]exact.Poly, len(blocks))
	older := s.symbols
	s.fresh(len(weights))
	for k, i := range scaled {
		exponents := make([]int, older, s.symbols)
		for _, weight := range weights {
			exponents = append(exponents, weight[k])
		}
		scales[i] = monic(monomialOf(exponents))
	}
	return scales
}

// rate is the eigenvalue of a block's mode or forms.
func (w *worker) rate(a *action, b *block) exact.Scalar {
	d := b.factor.Degree()
	if a.cycle {
		return coefficient(b.factor, 0).Mul(exact.Int(-1).Pow(d))
	}
	if w.paired(a, b) {
		d = 2
	}
	return mean(b.factor).Mul(exact.Int(int64(d)))
}

// weights returns a basis of the integer vectors that are orthogonal to the relations
// among some eigenvalues: sums that are 0 for a flow, products that are ±1 for a cycle.
// Of the latter it may miss some, unless the eigenvalues are rational.
func (w *worker) weights(rates []exact.Scalar, cycle bool) [][]int {
	if len(rates) == 0 {
		return nil
	}
	if cycle {
		return w.saturate(w.valuations(rates))
	}
	polys := make([]exact.Poly, len(rates))
	for j, rate := range rates {
		polys[j] = exact.Const(rate)
	}
	denominator, rows := exact.Denominator(polys...), table{width: len(rates)}
	for j, rate := range rates {
		whole, _ := exact.Parts(rate.Mul(denominator))
		for _, term := range exact.Terms(whole) {
			integer, _ := term.Coeff.Rat()
			rows.row(string(term.Monomial))[j].Set(integer.Num())
		}
	}
	return w.saturate(rows.rows)
}

// valuations takes what is not rational in each numerator and denominator for a prime.
func (w *worker) valuations(rates []exact.Scalar) [][]*big.Int {
	contents, rows := make([]*big.Rat, len(rates)), table{width: len(rates)}
	for j, rate := range rates {
		num, den := exact.Parts(rate)
		contents[j], _ = exact.Lead(num).Coeff.Rat()
		for i, part := range []exact.Poly{exact.Monic(num), den} {
			if terms := exact.Terms(part); len(terms) > 1 {
				rows.row(exact.Key(part))[j].SetInt64(int64(1 - 2*i))
			} else {
				for symbol, e := range terms[0].Monomial.All() {
					rows.row(exact.Key(exact.Var(symbol)))[j].SetInt64(int64(e * (1 - 2*i)))
				}
			}
		}
	}
	return append(rows.rows, must(spectrum.Valuations(w.ctx, contents))...)
}

// A table is a matrix whose rows are made as they are named.
type table struct {
	width int
	names []string
	rows  [][]*big.Int
}

func (t *table) row(name string) []*big.Int {
	if !slices.Contains(t.names, name) {
		row := make([]*big.Int, t.width)
		for j := range row {
			row[j] = new(big.Int)
		}
		t.names, t.rows = append(t.names, name), append(t.rows, row)
	}
	return t.rows[slices.Index(t.names, name)]
}

// saturate returns a short basis of the integer vectors in the span of some rows, none with a negative sum.
func (w *worker) saturate(rows [][]*big.Int) [][]int {
	if len(rows) == 0 {
		return nil
	}
	var basis [][]int
	for _, wide := range must(lattice.Saturate(w.ctx, rows)) {
		row, sum := make([]int, len(wide)), 0
		for j, e := range wide {
			if e.CmpAbs(big.NewInt(maxExponent)) > 0 {
				giveUp("an exponent is over %d", maxExponent)
			}
			row[j], sum = int(e.Int64()), sum+int(e.Int64())
		}
		if sum < 0 {
			row = combine(row, -2, row)
		}
		basis = append(basis, row)
	}
	return basis
}

// unipotent returns Σ tʲ/j!·(T - λ)ʲc for a flow, and Σ (t choose j)·(T/λ - 1)ʲc for a cycle.
func (s *sweeper) unipotent(b *block, chain []exact.Poly) exact.Poly {
	if s.time.IsZero() && slices.ContainsFunc(chain[1:], nonZero) {
		_, polys := s.fresh(1)
		s.time = polys[0]
	}
	sum, weight := chain[0], one
	for j, link := range chain[1:] {
		next := s.time
		if s.cycle {
			next = exact.Scale(next.Sub(exact.Const(exact.Int(int64(j)))), mean(b.factor).Inv())
		}
		weight = exact.Scale(weight.Mul(next), exact.Frac(1, int64(j+1)))
		sum = sum.Add(s.product(weight, link))
	}
	return sum
}

// turn gives a block of several coordinates any values at which its forms are scaled.
func (s *sweeper) turn(b *block, entry []exact.Poly, scale exact.Poly) []exact.Poly {
	symbols, values := s.fresh(len(b.coordinates))
	if !scale.IsZero() {
		l := level{symbols: symbols, forms: s.forms(s.action, b)}
		for _, form := range l.forms {
			l.values = append(l.values, s.normal(s.chart, s.product(s.substitute(form, entry), scale)))
		}
		l.dimension = len(symbols) - len(l.forms)
		s.bind(l)
	}
	return values
}

// element returns any polynomial in T that scales the forms of a block, as it is seen to on one vector.
func (s *sweeper) element(b *block, scale exact.Poly) []exact.Poly {
	key, d := exact.Key(b.factor), b.factor.Degree()
	if s.elements[key] == nil {
		unit := append(make([]exact.Poly, d-1), one)
		symbols, polys := s.fresh(d)
		var forms span
		for _, form := range s.forms(s.action, b) {
			s.add(&forms, row{s.substitute(form, s.moved(b, unit, variables(d))), s.substitute(form, unit).Mul(scale)})
		}
		s.bind(levelOf(symbols, forms))
		s.elements[key] = polys
	}
	return s.elements[key]
}

// dwell sweeps a chart once by a location's own flow, and then along all that its inputs
// can move. The result holds all that time can make of the set. It reports whether the
// directions were constant, for otherwise they may be too many.
func (w *worker) dwell(c chart, location int) (swept chart, constant bool) {
	at := w.system.Locations[location]
	flow := make([]exact.Poly, w.system.Vars)
	if len(at.Flows) > len(at.Inputs) {
		c, flow = w.sweep(c, w.flow(at.Flows[0])), w.system.Flows[at.Flows[0]]
	}
	// A direction is held as a linear form with its entries as coefficients.
	var directions span
	var waiting []exact.Poly
	for _, input := range at.Inputs {
		waiting = append(waiting, exact.Var(input))
	}
	for constant = true; len(waiting) > 0; waiting = waiting[1:] {
		if w.grows(&directions, row{value: waiting[0]}) {
			further, isConstant := drift(flow, waiting[0])
			waiting, constant = append(waiting, further...), constant && isConstant
		}
	}
	_, amounts := c.fresh(len(directions))
	c.state = slices.Clone(c.state)
	for i, direction := range directions {
		for v := range c.state {
			c.state[v] = c.state[v].Add(exact.Scale(amounts[i], exact.Coefficient(direction.value, exact.Power(v, 1))))
		}
	}
	return c, constant
}

// drift spans the derivative of a flow along a direction, at all states.
func drift(flow []exact.Poly, direction exact.Poly) (directions []exact.Poly, constant bool) {
	var monomials []exact.Monomial
	for v, velocity := range flow {
		for _, step := range exact.Terms(direction) {
			along := exact.Variables(monic(step.Monomial))[0]
			for _, term := range exact.Terms(exact.Derivative(velocity, along)) {
				if !slices.Contains(monomials, term.Monomial) {
					monomials, directions = append(monomials, term.Monomial), append(directions, exact.Poly{})
				}
				i := slices.Index(monomials, term.Monomial)
				directions[i] = directions[i].Add(exact.Scale(exact.Var(v), term.Coeff.Mul(step.Coeff)))
			}
		}
	}
	return directions, !slices.ContainsFunc(monomials, func(m exact.Monomial) bool { return m != "" })
}

func positive(s exact.Scalar) bool {
	sign, known := exact.Sign(s)
	return known && sign > 0
}
