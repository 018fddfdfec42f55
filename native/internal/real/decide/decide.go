// Package decide tells whether polynomial equations and inequalities have a real
// solution. Both answers are exact: floating point only suggests a point or a
// certificate, which is then checked. docs/real-arithmetic.md describes the methods.
package decide

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/cells"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
)

// Budgets, in steps of ten to thirty nanoseconds.
const (
	Quick    = 1_000_000
	Usual    = 20_000_000
	Thorough = 300_000_000
)

// maxRemembered is how many polynomials a Solver keeps from one query to the next.
const maxRemembered = 200_000

// A Verdict says whether a query has a solution.
type Verdict = formula.Verdict

// The verdicts. Unknown means that the budget ran out.
const (
	Unknown       = formula.Unknown
	Unsatisfiable = formula.Unsatisfiable
	Satisfiable   = formula.Satisfiable
)

// A Query asks for real values of the variables and the parameters that meet all
// the conditions, and some condition of each clause. A condition is false where
// a denominator in it vanishes.
type Query struct {
	Conditions []bridge.Condition
	Clauses    [][]bridge.Condition
}

// An Answer is what was found out about a query.
type Answer struct {
	Verdict Verdict
	// Point is a solution. It is nil if the one that was found is not rational.
	Point *Point
	// Near is Point or, if that is nil, a solution rounded to about 14 digits. It too may be nil.
	Near *Point
	// Method names the last method that contributed to the verdict.
	Method Method
	// Work is how much of the budget was spent.
	Work int
}

// A Point gives values to the variables and the parameters. Those past the end are zero.
type Point struct{ Variables, Parameters []exact.Scalar }

// Value evaluates f, unless one of its denominators vanishes.
func (p *Point) Value(f exact.Poly) (value exact.Scalar, defined bool) {
	parameters := p.Parameters
	if used := exact.Parameters(f); len(used) > 0 {
		parameters = make([]exact.Scalar, used[len(used)-1]+1)
		copy(parameters, p.Parameters)
	}
	for _, term := range exact.Terms(f) {
		product, defined := exact.SubstituteParams(term.Coeff, parameters)
		if !defined {
			return exact.Scalar{}, false
		}
		for v, e := range term.Monomial.All() {
			var x exact.Scalar
			if v < len(p.Variables) {
				x = p.Variables[v]
			}
			product = product.Mul(x.Pow(e))
		}
		value = value.Add(product)
	}
	return value, true
}

// Holds reports whether the point meets a condition.
func (p *Point) Holds(c bridge.Condition) bool {
	value, defined := p.Value(c.Value)
	return defined && formula.SignOf(value).Within(formula.Allowed(c.Relation))
}

func (p *Point) solves(q Query) bool {
	return !slices.ContainsFunc(q.Conditions, func(c bridge.Condition) bool { return !p.Holds(c) }) &&
		!slices.ContainsFunc(q.Clauses, func(clause []bridge.Condition) bool { return !slices.ContainsFunc(clause, p.Holds) })
}

// Not returns the negation of a condition, where its denominators do not vanish.
func Not(c bridge.Condition) bridge.Condition {
	switch c.Relation {
	case bridge.Zero:
		return bridge.Condition{Value: c.Value, Relation: bridge.NonZero}
	case bridge.NonZero:
		return bridge.Condition{Value: c.Value, Relation: bridge.Zero}
	case bridge.Positive:
		return bridge.Condition{Value: c.Value.Neg(), Relation: bridge.NonNegative}
	}
	return bridge.Condition{Value: c.Value.Neg(), Relation: bridge.Positive}
}

// A Solver answers queries, and remembers what it has computed, so that related
// ones cost less. It is not safe for concurrent use.
type Solver struct {
	table *formula.Table
	cells *cells.Solver
	// history holds what has been tried on each conjunction.
	history map[string]record
	// failedDegrees counts the degrees at which sums of squares have failed on each.
	failedDegrees map[string]int
	spent         int
	// selecting is set during selectAtoms, which does not nest.
	selecting bool
}

// NewSolver returns a solver that remembers nothing yet.
func NewSolver() *Solver {
	t := formula.NewTable(nil)
	return &Solver{table: t, cells: cells.NewSolver(t), history: map[string]record{}, failedDegrees: map[string]int{}}
}

// Spent returns the work of all the calls of Solve and Maximize so far.
func (s *Solver) Spent() int { return s.spent }

// Solve answers a query within a budget. It fails only if the context ends.
func (s *Solver) Solve(ctx context.Context, q Query, budget int) (Answer, error) {
	if s.table.Len() > maxRemembered {
		spent := s.spent
		*s = *NewSolver()
		s.spent = spent
	}
	var answer Answer
	spent, err := work.Run(ctx, budget, func(m *work.Meter) {
		s.table.Meter = m
		f := s.translate(q)
		o := s.deepen(f)
		answer = Answer{Verdict: o.verdict, Method: o.method}
		if o.point != nil {
			if answer.Near = pointOf(q, o.point); answer.Near.solves(q) {
				answer.Point = answer.Near
			}
		}
	})
	if err != nil {
		return Answer{}, err
	}
	answer.Work = spent
	s.spent += spent
	return answer, nil
}
