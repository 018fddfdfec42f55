package groebner

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// errStrayed reports a replay whose rows do not have the recorded shape, so that
// one of the two primes is unlucky.
var errStrayed = errors.New("the computation differs between two primes")

// A trace is the useful part of a run of F4: its matrices, without the targets
// that came to zero or the reducers that only those needed. A replay at another
// prime has no pairs, no monomials and far fewer rows. It takes on trust that the
// rows left out would come to zero again.
type trace struct {
	rounds      []step // each adds its results to the pool
	normalForms []step // of the basis's leading monomials
}

type step struct {
	matrix   *matrix
	supports [][]uint32 // the nonzero columns of each result
}

func (t *trace) addRound(m *matrix, rest modlinalg.Matrix, pivots []modlinalg.Pivot) {
	if len(pivots) == 0 {
		return
	}
	useful := make([]int, len(pivots))
	for i, pivot := range pivots {
		useful[i] = pivot.Row
	}
	t.rounds = append(t.rounds, newStep(m, rest, useful))
}

func (t *trace) addNormalForms(m *matrix, rest modlinalg.Matrix) {
	all := make([]int, rest.Rows)
	for i := range all {
		all[i] = i
	}
	t.normalForms = append(t.normalForms, newStep(m, rest, all))
}

// newStep copies what some targets need of m. Unneeded reducers become empty rows.
func newStep(m *matrix, rest modlinalg.Matrix, targets []int) step {
	s := step{matrix: &matrix{width: m.width, reducers: make([]row, len(m.reducers))}}
	needed := make([]bool, m.width)
	keep := func(r row) row {
		for _, j := range r.columns {
			needed[j] = true
		}
		s.matrix.entries += len(r.columns)
		r.columns = slices.Clone(r.columns)
		return r
	}
	for _, i := range targets {
		s.matrix.targets = append(s.matrix.targets, keep(m.targets[i]))
		support := make([]uint32, 0, countNonzero(rest.Row(i)))
		for j, c := range rest.Row(i) {
			if c != 0 {
				support = append(support, uint32(j))
			}
		}
		s.supports = append(s.supports, support)
	}
	for j, r := range m.reducers {
		if needed[j] {
			s.matrix.reducers[j] = keep(r)
		}
	}
	return s
}

// replay takes the generators' coefficients, and returns those of the reduced
// basis, end to end. It uses s for its storage only.
func (t *trace) replay(ctx context.Context, s *solver, f modular.Field, gens [][]uint32) ([]uint32, error) {
	s.field, s.coeffs = f, append(s.coeffs[:0], gens...)
	for _, round := range t.rounds {
		if err := round.replayRound(ctx, s); err != nil {
			return nil, err
		}
	}
	var basis []uint32
	for _, step := range t.normalForms {
		rest, err := s.remainders(ctx, step.matrix)
		if err != nil {
			return nil, err
		}
		f.Scale(rest.Data, f.Neg(1))
		for i, support := range step.supports {
			tail, ok := pick(rest.Row(i), support)
			if !ok {
				return nil, errStrayed
			}
			basis = append(append(basis, 1), tail...)
		}
	}
	return basis, nil
}

func (round step) replayRound(ctx context.Context, s *solver) error {
	rest, err := s.remainders(ctx, round.matrix)
	if err != nil {
		return err
	}
	pivots, err := modlinalg.Reduce(ctx, s.field, rest)
	if err != nil {
		return err
	}
	if len(pivots) != len(round.supports) {
		return errStrayed
	}
	for i, support := range round.supports {
		coeffs, ok := pick(rest.Row(pivots[i].Row), support)
		if !ok || pivots[i].Col != int(support[0]) {
			return errStrayed
		}
		s.coeffs = append(s.coeffs, coeffs)
	}
	return nil
}

// pick returns a row's entries in some columns, and whether the rest are zero.
func pick(dense, columns []uint32) ([]uint32, bool) {
	picked := slices.Clone(columns)
	translate(picked, dense)
	return picked, countNonzero(picked) == countNonzero(dense)
}

// entries measures the work of a replay.
func (t *trace) entries() int {
	total := 0
	for _, s := range slices.Concat(t.rounds, t.normalForms) {
		total += s.matrix.entries
	}
	return total
}

// learn returns a reduced basis with the trace of its computation.
func learn(ctx context.Context, r modpoly.Ring, gens []modpoly.Poly) (basis []modpoly.Poly, learnt *trace, err error) {
	basis, err = widening(r.Vars, r.Eliminate, func(packing *layout) ([]modpoly.Poly, error) {
		e := newEngine(r.Field, packing)
		learnt = new(trace)
		e.trace = learnt
		return e.run(ctx, gens, math.MaxInt)
	})
	return basis, learnt, err
}
