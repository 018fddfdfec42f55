package region

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

// The critical point method decides whether a small system has a witness. Let m be
// a largest minor of the Jacobian matrix that does not vanish on the variety, and
// h the product of m, the inequalities and the denominators. Where h is not zero
// the real variety is a manifold, and on each of its connected parts the signs are
// constant. The function h/r^N, with r a positive quadric and 2N above the degree
// of h, tends to zero at the edge of a part and at infinity, so it has a critical
// point in each. If the critical points are finitely many, trying them all is a proof.

const (
	maxCriticalVariables = 5
	// maxCriticalPoints bounds Bezout's estimate of the critical points.
	maxCriticalPoints = 220
)

// decide applies the method, unless the system is too large for it.
func (s system) decide(ctx context.Context, codimension int) (outcome, error) {
	if s.size() > maxCriticalVariables {
		return outcome{}, nil
	}
	chart, columns, err := s.chart(ctx, codimension)
	if err != nil {
		return outcome{}, err
	}
	minor := jacobian(chart, columns)
	factors := slices.Concat([]exact.Poly{minor}, s.positive, s.denominators)
	if len(chart) < codimension || s.bezout(chart, factors) > maxCriticalPoints {
		return outcome{}, nil
	}
	h, r := exact.Const(exact.Int(1)), exact.Const(exact.Int(1))
	for _, f := range factors {
		h = h.Mul(f)
	}
	for v := range s.size() {
		// Any centre and weights will do that share no symmetry with the system.
		offset := exact.Var(v).Sub(exact.Const(exact.Int(int64(v*v + 1))))
		r = r.Add(exact.Scale(offset.Mul(offset), exact.Int(int64(2*v+1))))
	}
	critical := slices.Clone(s.equations)
	for v := range s.size() {
		if !slices.Contains(columns, v) {
			along := func(f exact.Poly) exact.Poly {
				return jacobian(append(slices.Clone(chart), f), append(slices.Clone(columns), v))
			}
			critical = append(critical, r.Mul(along(h)).Sub(exact.Scale(h.Mul(along(r)), exact.Int(int64(h.Degree()/2+1)))))
		}
	}
	if critical, err = ideal.Saturate(ctx, s.size(), critical, h); err != nil {
		return outcome{}, err
	}
	found, err := s.listWitnesses(ctx, critical, codimension)
	if errors.Is(err, errUnsolved) {
		return outcome{}, nil
	}
	return outcome{witness: found.witness, none: found.none, minor: minor}, err
}

func (s system) bezout(chart, factors []exact.Poly) float64 {
	count, degree := 1.0, 1.0
	for _, f := range chart {
		count *= float64(f.Degree())
	}
	for _, f := range factors {
		degree += float64(f.Degree())
	}
	for range s.size() - len(chart) {
		count *= degree
	}
	return count
}

// chart returns equations and states whose minor does not vanish on the variety,
// by bordering a smaller such minor until it has the size of the codimension.
func (s system) chart(ctx context.Context, codimension int) (chart []exact.Poly, columns []int, err error) {
	prime := mapped(s.equations, s.lower)
	for _, f := range s.equations {
		for v := 0; v < s.vars && len(chart) < codimension; v++ {
			rows, wider := append(slices.Clone(chart), f), append(slices.Clone(columns), v)
			minor, err := exact.Reduce(ctx, s.lower(jacobian(rows, wider)), prime)
			if err != nil {
				return nil, nil, err
			}
			if !minor.IsZero() {
				chart, columns = rows, wider
				break
			}
		}
	}
	return chart, columns, nil
}

// jacobian returns the determinant of the derivatives of fs in as many variables.
func jacobian(fs []exact.Poly, variables []int) exact.Poly {
	if len(fs) == 0 {
		return exact.Const(exact.Int(1))
	}
	var sum exact.Poly
	for j, v := range slices.Backward(variables) {
		sum = exact.Derivative(fs[0], v).Mul(jacobian(fs[1:], slices.Delete(slices.Clone(variables), j, j+1))).Sub(sum)
	}
	return sum
}
