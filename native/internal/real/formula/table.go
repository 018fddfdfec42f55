package formula

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/real/work"
)

const (
	// termSteps is the cost of one operation on a term with a short coefficient.
	termSteps = 15
	// maxDegree keeps powers, which are not paid for beforehand, within reason.
	maxDegree = 2000
)

// A Poly is a polynomial that is not constant, with coprime integer coefficients
// of which the first is positive. A Table holds one copy of each.
type Poly struct {
	exact.Poly
	// ID numbers the polynomials of a table.
	ID        int
	Variables []int
	// Size is the number of words in the coefficients.
	Size int

	// The polynomial is a positive multiple of body + offset, and body has no constant term.
	body   *Poly
	offset exact.Scalar
	// factors is nil until they are asked for.
	factors []Factor
}

// A Factor is an irreducible polynomial with its multiplicity.
type Factor struct {
	Poly  *Poly
	Power int
}

// A Table makes polynomials, and remembers their factors. It charges its work
// to Meter, which may be replaced between runs.
type Table struct {
	Meter *work.Meter
	polys map[string]*Poly
}

// NewTable returns an empty table.
func NewTable(m *work.Meter) *Table { return &Table{Meter: m, polys: map[string]*Poly{}} }

// Len returns how many polynomials the table holds.
func (t *Table) Len() int { return len(t.polys) }

// Size returns the number of words in the coefficients of a rational polynomial.
func Size(f exact.Poly) int {
	size := 0
	for _, term := range exact.Terms(f) {
		size += Words(term.Coeff)
	}
	return size
}

// Words returns the number of words in a rational.
func Words(c exact.Scalar) int {
	// A scalar that fits a word holds no pointer, so it is identical to a recomputed copy.
	if c == c.Neg().Neg() {
		return 1
	}
	r, _ := c.Rat()
	return 2 + (r.Num().BitLen()+r.Denom().BitLen())/64
}

// Intern returns the table's multiple of f, which is rational and not constant.
func (t *Table) Intern(f exact.Poly) *Poly {
	if t.Meter.Spend(2 * termSteps * (Size(f) + 2)); f.Degree() > maxDegree {
		t.Meter.GiveUp()
	}
	f = exact.Primitive(f)
	key := exact.Key(f)
	if p, found := t.polys[key]; found {
		return p
	}
	p := &Poly{Poly: f, Variables: exact.Variables(f), Size: Size(f)}
	p.body = p
	if c := exact.Coefficient(f, ""); !c.IsZero() {
		p.body = t.Intern(f.Sub(exact.Const(c)))
		p.offset = c.Mul(exact.Lead(p.body.Poly).Coeff).Div(exact.Lead(f).Coeff)
	}
	p.ID, t.polys[key] = len(t.polys), p
	return p
}

// Atom returns the formula that says that a rational polynomial has one of some signs.
func (t *Table) Atom(f exact.Poly, signs Signs) Formula {
	lead := SignOf(exact.Lead(f).Coeff)
	switch {
	case signs == Any || f.Degree() <= 0 && lead.Within(signs):
		return True()
	case signs == 0 || f.Degree() <= 0:
		return False()
	case lead == Negative:
		signs = signs.Neg()
	}
	return Formula{Atom: Atom{t.Intern(f), signs}}
}

// Factors returns the irreducible factors of p, whose product it is.
func (t *Table) Factors(p *Poly) []Factor {
	if p.factors != nil {
		return p.factors
	}
	if p.Degree() == 1 {
		p.factors = []Factor{{p, 1}}
		return p.factors
	}
	ctx := t.Meter.Context()
	t.Meter.Spend(2000 + 4*termSteps*p.Size*len(p.Variables) + 100*p.Degree()*p.Degree())
	irreducible, err := factor.Multivariate(ctx, p.Poly)
	t.Meter.Check(err)
	var factors []Factor
	rest := p.Poly
	for _, f := range irreducible {
		found := Factor{Poly: t.Intern(f)}
		for rest.Degree() >= f.Degree() {
			quotient, divides, err := exact.Divide(ctx, rest, f)
			if t.Meter.Check(err); !divides {
				break
			}
			rest = quotient
			found.Power++
		}
		factors = append(factors, found)
	}
	if rest.Degree() != 0 {
		t.Meter.GiveUp()
	}
	for _, f := range factors {
		f.Poly.factors = []Factor{{f.Poly, 1}}
	}
	p.factors = factors
	return factors
}

// Mul returns the product of two rational polynomials.
func (t *Table) Mul(f, g exact.Poly) exact.Poly {
	t.Meter.Spend(termSteps * (1 + Size(f)*Size(g)))
	product, err := exact.Product(t.Meter.Context(), f, g)
	t.Meter.Check(err)
	return product
}

// Substitute puts a polynomial in place of variable v.
func (t *Table) Substitute(f Formula, v int, image exact.Poly) Formula {
	return f.Map(func(a Atom) Formula {
		if exact.DegreeIn(a.Poly.Poly, v) == 0 {
			return Formula{Atom: a}
		}
		return t.Atom(t.Compose(a.Poly.Poly, v, image), a.Signs)
	})
}

// Compose returns f with a polynomial in place of variable v.
func (t *Table) Compose(f exact.Poly, v int, image exact.Poly) exact.Poly {
	var sum exact.Poly
	for _, c := range slices.Backward(t.Coefficients(f, v)) {
		sum = t.Mul(sum, image).Add(c)
	}
	return sum
}

// Fix gives some variables the values that a point has for them.
func (t *Table) Fix(f Formula, point Point, fixed func(v int) bool) Formula {
	return f.Map(func(a Atom) Formula {
		t.spendOnValue(a.Poly)
		var terms []exact.Term
		for _, term := range exact.Terms(a.Poly.Poly) {
			kept := exact.Term{Coeff: term.Coeff}
			for v, e := range term.Monomial.All() {
				if fixed(v) {
					kept.Coeff = kept.Coeff.Mul(point[v].Pow(e))
				} else {
					kept.Monomial = kept.Monomial.Mul(exact.Power(v, e))
				}
			}
			terms = append(terms, kept)
		}
		return t.Atom(exact.FromTerms(terms), a.Signs)
	})
}

// Coefficients returns those of f as a polynomial in variable v, from the constant upwards.
func (t *Table) Coefficients(f exact.Poly, v int) []exact.Poly {
	degree := exact.DegreeIn(f, v)
	t.Meter.Spend(termSteps * (degree + len(exact.Terms(f))))
	coefficients := make([]exact.Poly, degree+1)
	for _, slice := range exact.Collect(f, v) {
		coefficients[slice.Exponent] = slice.Coeff
	}
	return coefficients
}

// Holds evaluates a formula at a point.
func (t *Table) Holds(f Formula, point Point) bool {
	return f.Holds(func(p *Poly) Signs {
		t.spendOnValue(p)
		return SignOf(point.Value(p.Poly))
	})
}

func (t *Table) spendOnValue(p *Poly) { t.Meter.Spend(termSteps * p.Size * (1 + p.Degree())) }
