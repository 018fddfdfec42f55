package region

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/graph"
)

// pin returns polynomials that vanish on every real solution of the conditions,
// whatever the parameters, although no equation says so; or it shows that there is
// no solution. It treats each product of variables and parameters as an unknown
// of its own, with squares not negative. So for conditions that are affine in the
// variables and parameters it misses nothing, apart from ignoring != altogether.
func pin(ctx context.Context, conditions []bridge.Condition) (pinned []exact.Poly, feasible bool, err error) {
	if bounds, ok := asBounds(conditions); ok {
		pinned, feasible = pinBox(bounds)
		return pinned, feasible, nil
	}
	rows, solved := linearise(conditions), echelon{}
	for {
		if rows, pinned, feasible = solveRows(rows, solved, pinned); !feasible {
			return nil, false, nil
		}
		progress := false
		for _, class := range graph.Classes(len(rows), func(i int) []int { return exact.Variables(rows[i].Value) }) {
			if len(class) == 1 {
				continue
			}
			fs := make([]exact.Poly, len(class))
			for k, i := range class {
				fs[k] = rows[i].Value
			}
			m, err := widestMargin(ctx, fs)
			if err != nil || m.sign < 0 {
				return nil, false, err
			}
			if m.sign == 0 {
				progress = true
				for _, k := range m.tight {
					rows = append(rows, row{Condition: bridge.Condition{Value: fs[k]}})
				}
			}
		}
		if !progress {
			return pinned, true, nil
		}
	}
}

// A row is a condition that is affine in the products.
type row struct {
	bridge.Condition
	// meaning vanishes if the row does, and is in the model's variables.
	meaning exact.Poly
}

// solveRows moves the equations into solved and returns the inequalities that
// still have an unknown. It adds the meanings of those that vanish to pinned.
func solveRows(rows []row, solved echelon, pinned []exact.Poly) ([]row, []exact.Poly, bool) {
	for _, r := range rows {
		if r.Relation != bridge.Zero {
			continue
		}
		switch f := solved.reduce(r.Value); f.Degree() {
		case 0:
			return nil, nil, false
		case 1:
			solved.add(f)
		}
	}
	var open []row
	for _, r := range rows {
		if r.Relation == bridge.Zero {
			continue
		}
		r.Value = solved.reduce(r.Value)
		switch c, constant := exact.Constant(r.Value); {
		case !constant:
			open = append(open, r)
		case !Holds(r.Relation, signOf(c)):
			return nil, nil, false
		case c.IsZero():
			pinned = append(pinned, r.meaning)
		}
	}
	return open, pinned, true
}

// Holds reports whether a value of the given sign meets a relation.
func Holds(relation bridge.Relation, sign int) bool {
	switch relation {
	case bridge.Zero:
		return sign == 0
	case bridge.NonZero:
		return sign != 0
	case bridge.Positive:
		return sign > 0
	}
	return sign >= 0
}

// A product is a monomial in the variables, times one in the symbols of
// [exact.Parts], over a denominator given by its key.
type product struct {
	variables, symbols exact.Monomial
	denominator        string
}

// root returns a polynomial that vanishes where p does, if p is a square.
func (p product) root() (exact.Poly, bool) {
	root := exact.Const(exact.Int(1))
	for v, exponent := range p.variables.All() {
		if exponent%2 == 1 {
			return root, false
		}
		root = root.Mul(exact.Var(v))
	}
	for symbol, exponent := range p.symbols.All() {
		if exponent%2 == 1 || symbol < exact.MaxNumbers {
			return root, false
		}
		root = exact.Scale(root, exact.Param(symbol-exact.MaxNumbers))
	}
	return root, p.denominator == ""
}

// linearise writes the conditions other than != in terms of their products.
func linearise(conditions []bridge.Condition) []row {
	var rows []row
	unknowns := map[product]exact.Monomial{{}: ""}
	unknown := func(p product) exact.Monomial {
		m, known := unknowns[p]
		if !known {
			u := exact.Var(len(unknowns))
			m = exact.Lead(u).Monomial
			unknowns[p] = m
			if root, square := p.root(); square {
				rows = append(rows, row{bridge.Condition{Value: u, Relation: bridge.NonNegative}, root})
			}
		}
		return m
	}
	for _, c := range conditions {
		if c.Relation == bridge.NonZero {
			continue
		}
		var terms []exact.Term
		for _, term := range exact.Terms(c.Value) {
			if !term.Coeff.HasParams() {
				terms = append(terms, exact.Term{Monomial: unknown(product{variables: term.Monomial}), Coeff: term.Coeff})
				continue
			}
			num, den := exact.Parts(term.Coeff)
			key := ""
			if d, constant := exact.Constant(den); constant {
				num = exact.Scale(num, d.Inv())
			} else {
				key = exact.Key(den)
			}
			for _, part := range exact.Terms(num) {
				terms = append(terms, exact.Term{Monomial: unknown(product{term.Monomial, part.Monomial, key}), Coeff: part.Coeff})
			}
		}
		rows = append(rows, row{bridge.Condition{Value: exact.FromTerms(terms), Relation: c.Relation}, c.Value})
	}
	return rows
}

// Relax weakens a guard to polynomials that are zero and polynomials that are not.
// It drops the inequalities, but for the equations that they pin and for the fact
// that a positive value is not zero. What it returns holds for all values of the
// parameters, so it says nothing about the parameters alone, and feasible is false
// only if the guard fails whatever they are.
func Relax(ctx context.Context, conditions []bridge.Condition) (zero, nonZero []exact.Poly, feasible bool, err error) {
	pinned, feasible, err := pin(ctx, conditions)
	if !feasible {
		return nil, nil, false, err
	}
	for _, c := range conditions {
		switch c.Relation {
		case bridge.Zero:
			zero = addMonic(zero, c.Value)
		case bridge.NonZero, bridge.Positive:
			if c.Value.IsZero() {
				return nil, nil, false, nil
			}
			nonZero = addMonic(nonZero, c.Value)
		}
	}
	for _, f := range pinned {
		zero = addMonic(zero, f)
	}
	for _, f := range nonZero {
		if slices.ContainsFunc(zero, f.Equal) {
			return nil, nil, false, nil
		}
	}
	return zero, nonZero, true, nil
}

// addMonic adds f to a set unless it has no variables, scaled to be monic if that divides by no parameter.
func addMonic(set []exact.Poly, f exact.Poly) []exact.Poly {
	if f.Degree() < 1 {
		return set
	}
	if lead := exact.Lead(f).Coeff; !lead.IsOne() && !lead.HasParams() {
		f = exact.Monic(f)
	}
	if slices.ContainsFunc(set, f.Equal) {
		return set
	}
	return append(set, f)
}
