package decide

import (
	"testing"

	"github.com/zariski/zariski/native/internal/real/boxes"
	"github.com/zariski/zariski/native/internal/real/cells"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/linear"
	"github.com/zariski/zariski/native/internal/real/squares"
)

// alone has each method by itself. Together they would hide one another's faults, as the first to answer wins.
var alone = []struct {
	method Method
	run    func(*Solver, formula.Formula) outcome
}{
	{Covering, func(s *Solver, f formula.Formula) outcome { return s.cover(f, f.Variables()) }},
	{Covering, func(s *Solver, f formula.Formula) outcome { return s.cover(f, cells.Orders(f)[0]) }},
	{Sampling, func(s *Solver, f formula.Formula) outcome { return s.sample(f, 4) }},
	{Substitution, func(s *Solver, f formula.Formula) outcome { return s.cases(f, strategy{conjunction: s.eliminate}) }},
	{Products, refuter(linear.Multiply)},
	{Bisection, refuter(boxes.Refute)},
	{Squares, refuter(func(t *formula.Table, atoms []formula.Atom) bool {
		return squares.Refute(t, atoms, squares.LeastDegree(atoms))
	})},
}

func refuter(refute func(*formula.Table, []formula.Atom) bool) func(*Solver, formula.Formula) outcome {
	return func(s *Solver, f formula.Formula) outcome {
		return s.cases(f, strategy{lazy: true, conjunction: func(atoms []formula.Atom) outcome {
			return refutation(refute(s.table, atoms), "")
		}})
	}
}

func TestMethodsAgree(t *testing.T) {
	settled := map[Method]int{}
	for i := range *queryCount {
		seed := *firstSeed + i
		q, kind := randomQuery(seed)
		verdicts := map[Verdict]Method{}
		for _, a := range alone {
			o := runAlone(t, q, a.run)
			if verdicts[o.verdict] = a.method; o.verdict != Unknown {
				settled[a.method]++
			}
			if o.point != nil && !o.rough && !pointOf(q, o.point).solves(q) {
				t.Errorf("seed %d (%s): %s gives a point that is no solution", seed, kind, a.method)
			}
		}
		if verdicts[Satisfiable] != "" && verdicts[Unsatisfiable] != "" {
			t.Errorf("seed %d (%s): %v\n%s", seed, kind, verdicts, smtlib(q))
		}
	}
	t.Log(settled)
	for _, a := range alone {
		if settled[a.method] < *queryCount/4 {
			t.Errorf("%s settles only %d queries", a.method, settled[a.method])
		}
	}
}

func TestAnEquationMayVanishForEveryValueOfItsVariable(t *testing.T) {
	// Only x can be eliminated, and the equation's root in x is no solution.
	got := runAlone(t, query("x*y^3 = 0, x^3 > 1"), func(s *Solver, f formula.Formula) outcome { return s.eliminate(f.Atoms()) })
	if got.verdict != Satisfiable {
		t.Errorf("got %v", got.verdict)
	}
}
