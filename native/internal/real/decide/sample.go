package decide

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/numeric"
	"github.com/zariski/zariski/native/internal/real/work"
)

// sample looks for a solution in floating point, from some starts, and confirms it exactly.
func (s *Solver) sample(f formula.Formula, starts int) outcome {
	region := numeric.NewRegion(s.table.Meter, f, f.Variables())
	random := rand.New(rand.NewPCG(uint64(starts), 0))
	for range starts {
		if x, inside, near := region.Sample(random); near {
			if o := s.confirm(f, region, x, inside); o.verdict == Satisfiable {
				return o
			}
		}
	}
	return outcome{}
}

// confirm rounds x to short fractions. Coordinates that equations determine are solved for exactly instead.
func (s *Solver) confirm(f formula.Formula, region *numeric.Region, x []float64, inside bool) outcome {
	t := s.table
	var dependent []int
	for _, i := range region.Dependent(x) {
		dependent = append(dependent, region.Variables[i])
	}
	for _, tolerance := range []float64{0.3, 0.02, 1e-3, 1e-5, 1e-9, 1e-14} {
		t.Meter.Spend(40 * len(x))
		point, rounded := formula.Point{}, make([]float64, len(x))
		for i, v := range region.Variables {
			point[v] = numeric.Round(x[i], tolerance*min(1, math.Abs(x[i])+1000*tolerance))
			rounded[i] = numeric.Float(point[v])
		}
		if region.Contains(rounded) && t.Holds(f, point) {
			return outcome{verdict: Satisfiable, point: point, method: Sampling}
		}
		if !inside || len(dependent) == 0 || tolerance > 0.1 {
			continue
		}
		rest := t.Fix(f, point, func(v int) bool { return !slices.Contains(dependent, v) })
		if o := s.cover(rest, dependent); o.verdict == Satisfiable {
			for _, v := range dependent {
				point[v] = o.point[v]
			}
			return outcome{Satisfiable, point, o.rough, Sampling}
		}
	}
	return outcome{}
}

const (
	// climbs is how many peaks Maximize looks at, unless the problem is linear.
	climbs = 12
	// startsPerClimb allows for starts that do not reach the set.
	startsPerClimb = 3
)

// Maximize estimates the supremum of f on the solutions of a query, in floating
// point, or +Inf if f seems unbounded. It may miss the highest of several peaks.
// It reports false if it finds no solution, or a parameter divides f. It spends at most Quick.
func (s *Solver) Maximize(ctx context.Context, f exact.Poly, q Query) (value float64, found bool, err error) {
	objective, denominator := rational(f)
	divisor, constant := exact.Constant(denominator)
	if !constant {
		return 0, false, nil
	}
	value = math.Inf(-1)
	spent, err := work.Run(ctx, Quick, func(m *work.Meter) {
		s.table.Meter = m
		set, wanted := s.translate(q, f), climbs
		curved := func(f formula.Formula) bool { return !f.IsAtom() || f.Poly.Degree() > 1 }
		if objective.Degree() <= 1 && !slices.ContainsFunc(set.Conjuncts(), curved) {
			wanted = 2
		}
		variables := slices.Concat(set.Variables(), exact.Variables(objective))
		slices.Sort(variables)
		region := numeric.NewRegion(m, set, slices.Compact(variables))
		height := numeric.Compile(exact.Scale(objective, divisor.Inv()), region.Variables)
		random := rand.New(rand.NewPCG(0, 0))
		for starts := 0; starts < startsPerClimb*climbs && wanted > 0 && !math.IsInf(value, 1); starts++ {
			if peak, ok := region.Climb(height, random); ok && !math.IsNaN(peak) {
				value, found = max(value, peak), true
				wanted--
			}
		}
	})
	s.spent += spent
	return value, found, err
}
