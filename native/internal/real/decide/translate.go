package decide

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
)

// A formula has rational coefficients, so the symbols in a query's coefficients
// become unknowns too. Variable v is unknown 2v, and symbol s is unknown 2s + 1.
// An algebraic number is pinned by its minimal polynomial and an interval.

func ofVariable(v int) int { return 2 * v }
func ofSymbol(s int) int   { return 2*s + 1 }

// values lists the polynomials of a query.
func (q Query) values() []exact.Poly {
	var values []exact.Poly
	for _, c := range slices.Concat(q.Conditions, slices.Concat(q.Clauses...)) {
		values = append(values, c.Value)
	}
	return values
}

// translate returns the formula of a query, which also pins the numbers of some other polynomials.
func (s *Solver) translate(q Query, others ...exact.Poly) formula.Formula {
	var all []formula.Formula
	for _, c := range q.Conditions {
		all = append(all, s.condition(c))
	}
	for _, clause := range q.Clauses {
		var some []formula.Formula
		for _, c := range clause {
			some = append(some, s.condition(c))
		}
		all = append(all, formula.Or(some...))
	}
	tower := exact.TowerOf(append(q.values(), others...)...)
	for j := range tower.Len() {
		all = append(all, s.pin(tower, j))
	}
	return formula.And(all...)
}

func (s *Solver) condition(c bridge.Condition) formula.Formula {
	t, signs := s.table, formula.Allowed(c.Relation)
	numerator, denominator := rational(c.Value)
	if exact.IsRational(c.Value) || signs == signs.Neg() {
		return formula.And(t.Atom(denominator, formula.NonZero), t.Atom(numerator, signs))
	}
	return formula.Or(
		formula.And(t.Atom(denominator, formula.Positive), t.Atom(numerator, signs)),
		formula.And(t.Atom(denominator, formula.Negative), t.Atom(numerator, signs.Neg())))
}

// rational writes f as a quotient of rational polynomials in the unknowns.
func rational(f exact.Poly) (numerator, denominator exact.Poly) {
	if f = exact.Rename(f, ofVariable); exact.IsRational(f) {
		return f, exact.Const(exact.Int(1))
	}
	common := exact.Denominator(f)
	var terms []exact.Term
	for _, term := range exact.Terms(exact.Scale(f, common)) {
		shift := exact.Term{Monomial: term.Monomial, Coeff: exact.Int(1)}
		terms = append(terms, exact.Terms(exact.MulTerm(inSymbols(term.Coeff), shift))...)
	}
	return exact.FromTerms(terms), inSymbols(common)
}

// inSymbols takes a scalar with no parameter in its denominator.
func inSymbols(c exact.Scalar) exact.Poly {
	numerator, _ := exact.Parts(c)
	return exact.Rename(numerator, ofSymbol)
}

// pin returns a formula that only number j satisfies, given the earlier ones.
func (s *Solver) pin(tower *exact.Tower, j int) formula.Formula {
	t, minimal := s.table, tower.MinimalPolynomial(j)
	images := make([]exact.Poly, j+1)
	for i := range j {
		images[i] = exact.Const(tower.Number(i))
	}
	images[j] = exact.Var(0)
	univariate, err := exact.Substitute(t.Meter.Context(), minimal, images)
	t.Meter.Check(err)
	roots, err := exact.RealRoots(t.Meter.Context(), univariate)
	t.Meter.Check(err)
	bounds := roots[slices.IndexFunc(roots, func(i exact.Interval) bool {
		return formula.SignOf(exact.FromRat(i.Hi).Sub(tower.Number(j))) == formula.Positive
	})]
	x := exact.Var(ofSymbol(j))
	return formula.And(
		t.Atom(exact.Rename(minimal, ofSymbol), formula.Zero),
		t.Atom(x.Sub(exact.Const(exact.FromRat(bounds.Lo))), formula.Positive),
		t.Atom(x.Sub(exact.Const(exact.FromRat(bounds.Hi))), formula.Negative))
}

// pointOf returns the values of a query's variables and parameters.
func pointOf(q Query, values formula.Point) *Point {
	read := func(used []int, unknown func(int) int) []exact.Scalar {
		if len(used) == 0 {
			return nil
		}
		list := make([]exact.Scalar, used[len(used)-1]+1)
		for _, i := range used {
			list[i] = values[unknown(i)]
		}
		return list
	}
	polys := q.values()
	return &Point{
		Variables:  read(exact.Variables(polys...), ofVariable),
		Parameters: read(exact.Parameters(polys...), func(i int) int { return ofSymbol(exact.MaxNumbers + i) }),
	}
}
