package exact

import (
	"strconv"
	"strings"
)

// A Ring names the variables and parameters of polynomials and holds the
// algebraic numbers in their coefficients.
type Ring struct {
	Variables, Parameters []string
	Numbers               *Tower
}

// Format writes f as a model would, with integer literals only.
func (r Ring) Format(f Poly) string { return FormatIn(r, f, nil) }

// FormatIn writes f with coordinates[v], unexpanded, in place of each variable v.
// With nil coordinates it is [Ring.Format].
func FormatIn(r Ring, f Poly, coordinates []Poly) string {
	if coordinates == nil {
		return r.sum(f, func(v int) string { return nameAt(r.Variables, v, "x") })
	}
	return r.sum(f, func(v int) string { return bracket(r.Format(coordinates[v])) })
}

// nameAt makes up a name for a position that has none.
func nameAt(names []string, i int, prefix string) string {
	if i < len(names) {
		return names[i]
	}
	return prefix + strconv.Itoa(i)
}

// bracket encloses text unless it is a single name.
func bracket(text string) string {
	if strings.ContainsAny(text, " +-*/^") {
		return "(" + text + ")"
	}
	return text
}

func (r Ring) sum(f Poly, name func(v int) string) string {
	if f.IsZero() {
		return "0"
	}
	var text strings.Builder
	for i, term := range f.terms {
		product := r.product(term, name)
		switch unsigned, negative := strings.CutPrefix(product, "-"); {
		case i == 0:
			text.WriteString(product)
		case negative:
			text.WriteString(" - " + unsigned)
		default:
			text.WriteString(" + " + product)
		}
	}
	return text.String()
}

func (r Ring) product(term Term, name func(v int) string) string {
	var powers []string
	for v, e := range term.Monomial.All() {
		power := name(v)
		if e > 1 {
			power += "^" + strconv.Itoa(e)
		}
		powers = append(powers, power)
	}
	coeff, monomial := r.scalar(term.Coeff, len(powers) > 0), strings.Join(powers, "*")
	switch {
	case monomial == "":
		return coeff
	case coeff == "1" || coeff == "-1":
		return strings.TrimSuffix(coeff, "1") + monomial
	}
	return coeff + "*" + monomial
}

// scalar writes s, with any sum in brackets if it is to be a factor.
func (r Ring) scalar(s Scalar, factor bool) string {
	if !s.symbolic() {
		return s.Key()
	}
	q := s.wide.quotient
	name := func(symbol int) string {
		if symbol < MaxNumbers {
			return q.tower.Text(symbol)
		}
		return nameAt(r.Parameters, symbol-MaxNumbers, "p")
	}
	over := ""
	if !q.whole() {
		scale := Denominator(q.num, q.den)
		q.num = Scale(q.num, scale)
		over = "/" + bracket(r.sum(Scale(q.den, scale), name))
	}
	if len(q.num.terms) == 1 || !factor && over == "" {
		return r.sum(q.num, name) + over
	}
	if sign, _ := Sign(Lead(q.num).Coeff); sign < 0 {
		return "-(" + r.sum(q.num.Neg(), name) + ")" + over
	}
	return "(" + r.sum(q.num, name) + ")" + over
}
