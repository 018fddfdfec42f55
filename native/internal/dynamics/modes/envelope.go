package modes

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/toric"
)

// An envelope is a set that is toric in some coordinates: those in zero vanish, and the
// modes are bound by the relations among their monomials. A block of further coordinates
// is bound only through its forms, which are among these.
type envelope struct {
	zero, modes []exact.Poly
	// powers has the exponents of each mode's monomial, on the chart.
	powers [][]int
	chart
	dimension int
	// basis spans the relations, and generators, once needed, generate their ideal.
	basis, generators []toric.Relation
}

// envelop returns an envelope that holds the set of a chart. A factor that is no
// monomial is taken for a new symbol, which can only make the set larger.
func (w *worker) envelop(c chart) *envelope {
	o := w.trade(c, w.outline(c))
	var blocks []formBlock
	for _, l := range c.levels {
		if b, whole := w.takeBlock(c, l, &o); whole {
			blocks = append(blocks, b)
		}
	}
	e := &envelope{zero: o.zero}
	var rests []exact.Poly
	mode := func(r row) {
		f := w.factor(c, r.value)
		exponents := append(f.exponents, make([]int, 2*w.system.Vars)...)
		if len(exact.Terms(f.rest)) == 1 {
			copy(exponents, c.exponents(exact.Lead(r.value).Monomial))
		} else {
			if !slices.ContainsFunc(rests, f.rest.Equal) {
				rests = append(rests, f.rest)
			}
			exponents[c.symbols+slices.IndexFunc(rests, f.rest.Equal)] = 1
		}
		e.modes, e.powers = append(e.modes, exact.Scale(r.tag, f.scalar.Inv())), append(e.powers, exponents)
	}
	for _, r := range slices.Concat(o.monomials, o.rest) {
		mode(r)
	}
	coordinates := slices.Concat(e.modes, e.zero)
	for _, b := range blocks {
		for _, r := range b.forms {
			if r.tag = w.substitute(r.tag, b.coordinates); r.value.IsZero() {
				e.zero = append(e.zero, r.tag)
			} else {
				mode(r)
			}
		}
	}
	w.drawChart(e, coordinates, len(o.monomials)+len(o.rest), blocks)
	e.basis = must(toric.Basis(w.ctx, e.powers))
	return e
}

// A formBlock is coordinates with independent forms in them, whose values are zero or monic monomials.
type formBlock struct {
	coordinates []exact.Poly
	forms       []row
}

// takeBlock removes from the outline the coordinates that are a level's symbols, times
// one monomial, provided that they are all there and that no other monomial has any.
func (w *worker) takeBlock(c chart, l level, o *outline) (b formBlock, whole bool) {
	var cofactor []int
	b.coordinates = make([]exact.Poly, len(l.symbols))
	for _, r := range o.monomials {
		if !l.occursIn(r.value) {
			continue
		}
		f := w.factor(c, r.value)
		i := slices.IndexFunc(l.symbols, func(symbol int) bool { return f.rest.Equal(exact.Var(2 * symbol)) })
		if i < 0 || cofactor != nil && !slices.Equal(cofactor, f.exponents) {
			return b, false
		}
		b.coordinates[i], cofactor = r.tag, f.exponents
	}
	if l.values == nil || slices.ContainsFunc(b.coordinates, exact.Poly.IsZero) {
		return b, false
	}
	var values span
	for i, form := range l.forms {
		scale := monic(monomialOf(combine(cofactor, form.Degree()-1, cofactor)))
		if r := w.add(&values, row{w.normal(c, l.values[i].Mul(scale)), form}); r.value.IsZero() {
			b.forms = append(b.forms, r)
		}
	}
	for _, r := range values {
		if len(exact.Terms(r.value)) == 1 && !c.bound(r.value) {
			b.forms = append(b.forms, r)
		}
	}
	// Forms that all vanish would make the set reducible.
	if !slices.ContainsFunc(b.forms, func(r row) bool { return !r.value.IsZero() }) {
		b.forms = nil
	}
	o.monomials = slices.DeleteFunc(o.monomials, func(r row) bool { return l.occursIn(r.value) })
	return b, true
}

// drawChart gives an envelope as few symbols as its dimension needs. The coordinates are
// its first modes, of which there are plain, and then its first zeros. Those of the blocks follow.
func (w *worker) drawChart(e *envelope, coordinates []exact.Poly, plain int, blocks []formBlock) {
	var rows [][]*big.Int
	for _, exponents := range transpose(e.powers, 0) {
		row := make([]*big.Int, len(exponents))
		for j, exponent := range exponents {
			row[j] = big.NewInt(int64(exponent))
		}
		rows = append(rows, row)
	}
	weights := w.saturate(rows)
	e.powers, e.dimension = transpose(weights, len(e.modes)), len(weights)
	e.fresh(len(weights))
	values := make([]exact.Poly, len(coordinates))
	for j := range plain {
		values[j] = monic(monomialOf(e.powers[j]))
	}
	next := plain
	for _, b := range blocks {
		symbols, polys := e.fresh(len(b.coordinates))
		coordinates, values = append(coordinates, b.coordinates...), append(values, polys...)
		var forms span
		for _, r := range b.forms {
			if !r.value.IsZero() {
				r.value, next = monic(monomialOf(e.powers[next])), next+1
			}
			w.add(&forms, row{r.tag, r.value})
		}
		l := levelOf(symbols, forms)
		if e.dimension += l.dimension; len(forms) > 0 {
			e.bind(l)
		}
	}
	e.state = values
	e.state = w.onAll(e.chart, w.invert(coordinates))
}

// transpose has at least the given number of rows.
func transpose(m [][]int, rows int) [][]int {
	result := make([][]int, rows)
	for _, row := range m {
		result = append(result, make([][]int, max(0, len(row)-len(result)))...)
		for j, entry := range row {
			result[j] = append(result[j], entry)
		}
	}
	return result
}

func (w *worker) generators(e *envelope) []toric.Relation {
	if e.generators == nil {
		e.generators = must(toric.Generators(w.ctx, e.powers))
	}
	return e.generators
}
