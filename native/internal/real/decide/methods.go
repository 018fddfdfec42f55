package decide

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/zariski/zariski/native/internal/real/boxes"
	"github.com/zariski/zariski/native/internal/real/cells"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/linear"
	"github.com/zariski/zariski/native/internal/real/squares"
)

// A Method is a way to settle a query.
type Method string

// The methods.
const (
	Sampling     Method = "sampling"
	Signs        Method = "signs"
	Simplex      Method = "simplex"
	Products     Method = "products"
	Bisection    Method = "interval bisection"
	Squares      Method = "sums of squares"
	Substitution Method = "virtual substitution"
	Covering     Method = "cylindrical covering"
)

const (
	// firstEffort is how many steps a method gets for a conjunction in the first round.
	firstEffort = 100_000
	// growth is how many times as many it gets in each later round.
	growth = 4
	// stepsPerStart is the effort for which the numeric search gets one more start.
	stepsPerStart = 25_000
	// fewVariables is the most for which a covering is usually the quickest method.
	fewVariables = 2
	// manyVariables is the fewest for which degrees are usually low, and a covering quick again.
	manyVariables = 7
	// squareDegrees is at how many degrees sums of squares are tried.
	squareDegrees = 3
)

// deepen gives the methods more and more steps, since nothing tells beforehand which of them will be quick.
func (s *Solver) deepen(f formula.Formula) outcome {
	m := s.table.Meter
	for effort := firstEffort; ; effort *= growth {
		last := effort >= m.Left()
		var o outcome
		m.Within(effort, func() { o = s.sample(f, effort/stepsPerStart) })
		if o.verdict == Unknown {
			o = s.cases(f, s.lazily(effort))
		}
		if o.verdict != Unknown || last {
			return o
		}
	}
}

// A trial is a method with its share of a round's effort, in eighths.
type trial struct {
	share int
	run   func() outcome
}

// plan lists the methods to try on a conjunction, in order.
func (s *Solver) plan(atoms []formula.Atom, effort int) []trial {
	f := formula.All(atoms)
	orders := cells.Orders(f)
	sample := func() outcome { return s.sample(f, effort/stepsPerStart) }
	cover := func(i int) func() outcome { return func() outcome { return s.cover(f, orders[i]) } }
	multiply := func() outcome { return refutation(linear.Multiply(s.table, atoms), Products) }
	eliminate := func() outcome { return s.eliminate(atoms) }
	bisect := func() outcome { return refutation(boxes.Refute(s.table, atoms), Bisection) }
	addSquares := func() outcome { return s.addSquares(atoms) }
	bisection := trial{1, bisect}
	if !slices.ContainsFunc(boxes.Bounds(s.table, atoms, orders[0]), func(side boxes.Interval) bool { return !side.Bounded() }) {
		bisection.share = 16
	}
	if len(orders[0]) <= fewVariables {
		return []trial{{16, cover(0)}, {1, sample}, bisection, {16, addSquares}}
	}
	trials := []trial{{1, sample}, bisection, {8, cover(0)}, {16, addSquares}, {6, eliminate}, {2, multiply}}
	if len(orders[0]) >= manyVariables {
		trials = []trial{{1, sample}, {16, cover(0)}, {8, eliminate}, bisection, {4, addSquares}, {1, multiply}}
	}
	if len(atoms) > len(orders[0])+1 && !s.selecting {
		trials = slices.Insert(trials, 1, trial{8, func() outcome { return s.selectAtoms(atoms, effort) }})
	}
	for i := 1; i < len(orders); i++ {
		trials = append(trials, trial{1, cover(i)})
	}
	return trials
}

// attempt tries each method on a conjunction.
func (s *Solver) attempt(atoms []formula.Atom, effort int) outcome {
	key := keyOf(atoms)
	known := s.history[key]
	if known.verdict != Unknown || known.effort >= effort {
		return known.outcome
	}
	m, whole := s.table.Meter, true
	for _, next := range s.plan(atoms, effort) {
		steps := effort / 8 * next.share
		whole = whole && steps <= m.Left()
		if m.Within(steps, func() { known.outcome = next.run() }); known.verdict != Unknown {
			break
		}
	}
	if whole {
		known.effort = effort
	}
	s.history[key] = known
	return known.outcome
}

// selectAtoms starts from the dearest atom, and adds only those that a solution of the chosen ones breaks.
// Every method slows down with atoms that play no part, and most play none.
func (s *Solver) selectAtoms(atoms []formula.Atom, effort int) outcome {
	s.selecting = true
	defer func() { s.selecting = false }()
	rest := slices.SortedStableFunc(slices.Values(atoms), func(a, b formula.Atom) int {
		return cmp.Or(a.Poly.Degree()-b.Poly.Degree(), a.Poly.Size-b.Poly.Size)
	})
	var chosen []formula.Atom
	for next := len(rest) - 1; len(rest) > 1; {
		chosen, rest = append(chosen, rest[next]), slices.Delete(rest, next, next+1)
		o := s.cases(formula.All(chosen), s.lazily(effort/growth))
		if o.verdict == Unsatisfiable || o.point != nil && s.table.Holds(formula.All(atoms), o.point) {
			return o
		}
		next = slices.IndexFunc(rest, func(a formula.Atom) bool { return !s.table.Holds(formula.Formula{Atom: a}, o.point) })
		if o.point == nil || next < 0 {
			break
		}
	}
	return outcome{}
}

// lazily is the strategy that gives each conjunction to all the methods.
func (s *Solver) lazily(effort int) strategy {
	return strategy{lazy: true, conjunction: func(atoms []formula.Atom) outcome { return s.attempt(atoms, effort) }}
}

// A record is the outcome for a conjunction, or else the greatest effort that failed.
type record struct {
	outcome
	effort int
}

func refutation(refuted bool, method Method) outcome {
	if refuted {
		return outcome{verdict: Unsatisfiable, method: method}
	}
	return outcome{}
}

// addSquares tries sums of squares of rising degree, from the first that has not failed.
func (s *Solver) addSquares(atoms []formula.Atom) outcome {
	key := keyOf(atoms)
	for failed := s.failedDegrees[key]; failed < squareDegrees; failed++ {
		if squares.Refute(s.table, atoms, squares.LeastDegree(atoms)+2*failed) {
			return refutation(true, Squares)
		}
		s.failedDegrees[key] = failed + 1
	}
	return outcome{}
}

// cover decides f by a cylindrical covering, with its variables in some order.
func (s *Solver) cover(f formula.Formula, order []int) outcome {
	point, rational := s.cells.Solve(f, order)
	if point == nil {
		return refutation(true, Covering)
	}
	return outcome{Satisfiable, point, !rational, Covering}
}

func keyOf(atoms []formula.Atom) string {
	codes := make([]int, len(atoms))
	for i, a := range atoms {
		codes[i] = a.Poly.ID<<3 | int(a.Signs)
	}
	slices.Sort(codes)
	var key []byte
	for _, code := range codes {
		key = append(strconv.AppendInt(key, int64(code), 36), ' ')
	}
	return string(key)
}
