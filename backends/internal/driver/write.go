package driver

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// Symbols are the generated names of a ring.
type Symbols struct {
	Characteristic        int
	Variables, Parameters []string
	// Numbers has the last number first, so that in lexicographic order their
	// minimal polynomials are a Gröbner basis.
	Numbers []string
	// Degree is the highest in any polynomial of the script.
	Degree int
}

// The letters that begin generated names.
const (
	variableLetter  = 'x'
	parameterLetter = 'p'
	numberLetter    = 'a'
)

func generatedName(letter rune, i int) string { return string(letter) + strconv.Itoa(i+1) }

func generatedNames(letter rune, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = generatedName(letter, i)
	}
	return names
}

func variableName(v int) string { return generatedName(variableLetter, v) }

// symbolName names a variable of the polynomials that [exact.Parts] returns.
func symbolName(v int) string {
	if v < exact.MaxNumbers {
		return generatedName(numberLetter, v)
	}
	return generatedName(parameterLetter, v-exact.MaxNumbers)
}

// A writer collects the statements of a script.
type writer struct {
	*Dialect
	body strings.Builder
	// degree and parameterDegree are the highest that have been written.
	degree, parameterDegree int
}

// script returns the whole text that runs p.
func (d *Dialect) script(p *query.Program, marker string) string {
	w := &writer{Dialect: d}
	for _, s := range p.Statements {
		w.comment(s.Comment)
		if s.Answer != nil {
			w.line("printAnswer(%s);", w.expr(s.Value))
		} else {
			w.line(d.Define, s.Name, w.expr(s.Value))
		}
	}
	globals := w.declaration(p.Ring) + fmt.Sprintf(d.Define, "parameterDegree", strconv.Itoa(w.parameterDegree)) + "\n"
	return d.Library + "\n" + fmt.Sprintf(d.Job, marker, globals+w.body.String())
}

// Export returns a script that defines the ideals of a result and prints them.
// It needs no library. The model's names appear only in comments, quoted.
func (d *Dialect) Export(result *bridge.Result) string {
	legend, w := &writer{Dialect: d}, &writer{Dialect: d}
	legend.comment(fmt.Sprintf("Polynomial invariants from zariski. Status: %+q.", result.Status))
	for i, name := range result.Ring.Variables {
		legend.comment(fmt.Sprintf("%s is the variable %+q.", variableName(i), name))
	}
	for i, name := range result.Ring.Parameters {
		legend.comment(fmt.Sprintf("%s is the parameter %+q.", generatedName(parameterLetter, i), name))
	}
	for i := range result.Ring.Numbers.Len() {
		legend.comment(fmt.Sprintf("%s is the number %+q.", symbolName(i), result.Ring.Numbers.Text(i)))
	}
	for _, assumption := range result.Assumptions {
		legend.comment(fmt.Sprintf("The equations assume that %s is not zero.", polynomialText(assumption, variableName)))
	}
	if result.Observed != nil {
		legend.comment("The equations are only those among some variables. The others are free, and count in the dimensions.")
	}
	for q, location := range result.Locations {
		name := fmt.Sprintf("invariant%d", q+1)
		w.line("")
		w.comment(fmt.Sprintf("Location %d is %+q.", q+1, location.Name))
		equations := make([]string, len(location.Equations))
		for i, equation := range location.Equations {
			equations[i] = w.equation(query.Equation{Value: equation.Value, Coordinates: equation.Coordinates})
		}
		w.line(d.Ideal, name, w.polys(equations))
		w.line(d.Show, q+1, name)
	}
	return legend.body.String() + w.declaration(query.RingOf(result.Ring)) + w.body.String()
}

func (w *writer) line(format string, arguments ...any) {
	fmt.Fprintf(&w.body, format+"\n", arguments...)
}

func (w *writer) comment(text string) { w.line("%s %s", w.Comment, text) }

// declaration declares the ring and the tower, once the degrees are known.
func (w *writer) declaration(r query.Ring) string {
	numbers := generatedNames(numberLetter, r.Numbers.Len())
	slices.Reverse(numbers)
	tower := make([]string, len(numbers))
	for j := range tower {
		tower[j] = polynomialText(r.Numbers.MinimalPolynomial(j), symbolName)
	}
	symbols := Symbols{
		Characteristic: r.Characteristic,
		Variables:      generatedNames(variableLetter, max(r.Variables, 1)),
		Parameters:     generatedNames(parameterLetter, r.Parameters),
		Numbers:        numbers,
		Degree:         w.degree,
	}
	return w.Declare(symbols) + "\n" + fmt.Sprintf(w.Define, "tower", w.polys(tower)) + "\n"
}

func (w *writer) expr(e query.Expr) string {
	switch e := e.(type) {
	case query.Polys:
		members := make([]string, len(e))
		for i, f := range e {
			members[i] = w.equation(query.Equation{Value: f})
		}
		return w.polys(members)
	case query.List:
		return fmt.Sprintf(w.List, w.exprs(e))
	case query.Call:
		return e.Procedure + "(" + w.exprs(e.Arguments) + ")"
	default:
		return fmt.Sprint(e)
	}
}

func (w *writer) exprs(list []query.Expr) string {
	texts := make([]string, len(list))
	for i, e := range list {
		texts[i] = w.expr(e)
	}
	return strings.Join(texts, ", ")
}

func (w *writer) polys(members []string) string {
	if len(members) == 0 {
		return w.NoPolys
	}
	return fmt.Sprintf(w.Polys, strings.Join(members, ", "))
}

// equation writes an equation without expanding it.
func (w *writer) equation(e query.Equation) string {
	w.degree = max(w.degree, e.Degree())
	for _, f := range append([]exact.Poly{e.Value}, e.Coordinates...) {
		for _, term := range exact.Terms(f) {
			if term.Coeff.HasParams() {
				num, den := exact.Parts(term.Coeff)
				w.parameterDegree = max(w.parameterDegree, num.Degree(), den.Degree())
			}
		}
	}
	if e.Coordinates == nil {
		return polynomialText(e.Value, variableName)
	}
	return polynomialText(e.Value, func(v int) string {
		// The first term keeps a constant from being powered as a machine integer.
		if e.Coordinates[v].Degree() < 1 {
			return "(0*x1+(" + polynomialText(e.Coordinates[v], variableName) + "))"
		}
		return "(" + polynomialText(e.Coordinates[v], variableName) + ")"
	})
}

// polynomialText writes f so that both systems read it alike. Singular's traps
// set the form: a fraction is one token that comes first in its term, and there
// is no arithmetic between integers.
func polynomialText(f exact.Poly, name func(int) string) string {
	if f.IsZero() {
		return "0"
	}
	var text strings.Builder
	for i, term := range exact.Terms(f) {
		factors := []string{scalarText(term.Coeff)}
		for v, exponent := range term.Monomial.All() {
			if exponent == 1 {
				factors = append(factors, name(v))
			} else {
				factors = append(factors, name(v)+"^"+strconv.Itoa(exponent))
			}
		}
		product := strings.Join(factors, "*")
		if i > 0 && product[0] != '-' {
			text.WriteByte('+')
		}
		if rest, ok := strings.CutPrefix(product, "-1*"); ok {
			product = "-" + rest
		}
		text.WriteString(strings.TrimPrefix(product, "1*"))
	}
	return text.String()
}

func scalarText(c exact.Scalar) string {
	if r, ok := c.Rat(); ok {
		return r.RatString()
	}
	num, den := exact.Parts(c)
	if d, ok := exact.Constant(den); ok {
		return "(" + polynomialText(exact.Scale(num, d.Inv()), symbolName) + ")"
	}
	return "(1/(" + polynomialText(den, symbolName) + "))*(" + polynomialText(num, symbolName) + ")"
}
