package lift

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// This is the interpolation of Ben-Or and Tiwari. At the points s*w^j, taken
// coordinate by coordinate, a term c*m has the values c*m(s)*m(w)^j. So a sum
// of t terms gives a linear recurrent sequence of order t, which 2t+1 values
// reveal, and whose characteristic roots are the m(w). A Vandermonde system
// then gives the weights c*m(s). The cost does not depend on the degree.

// maxPoints is twice the number of terms at which interpolation gives up.
const maxPoints = 1 << 15

// A progression is the sequence of points start*ratio^j.
type progression struct {
	field  modular.Field
	ratio  []uint32
	points [][]uint32
	small  *smallMonomials
}

func newProgression(f modular.Field, start []uint32, rng *rand.Rand) *progression {
	ratio := randomValues(f, len(start), rng)
	return &progression{field: f, ratio: ratio, points: [][]uint32{start}, small: newSmallMonomials(f, ratio)}
}

func (g *progression) point(j int) []uint32 {
	for len(g.points) <= j {
		g.points = append(g.points, g.times(g.points[len(g.points)-1], g.ratio))
	}
	return g.points[j]
}

func (g *progression) times(a, b []uint32) []uint32 {
	product := make([]uint32, len(a))
	for i := range product {
		product[i] = g.field.Mul(a[i], b[i])
	}
	return product
}

// A sparse interpolates several Laurent polynomials from the same points.
type sparse struct {
	*progression
	evaluate  func(x []uint32) ([]uint32, error)
	sequences []sequence
	count     int // of points evaluated
}

func newSparse(g *progression, width int, evaluate func(x []uint32) ([]uint32, error)) *sparse {
	s := &sparse{progression: g, evaluate: evaluate, sequences: make([]sequence, width)}
	for i := range s.sequences {
		s.sequences[i] = sequence{connection: []uint32{1}, previous: []uint32{1}, scale: 1}
	}
	return s
}

// extend evaluates at the first n points.
func (s *sparse) extend(n int) error {
	for ; s.count < n; s.count++ {
		values, err := s.evaluate(s.point(s.count))
		if err != nil {
			return err
		}
		for i := range s.sequences {
			s.sequences[i].add(s.field, values[i])
		}
	}
	return nil
}

// solve takes as many points as are needed, and returns the polynomials.
func (s *sparse) solve(ctx context.Context) ([]laurent, error) {
	for slices.ContainsFunc(s.sequences, func(q sequence) bool { return !q.settled() }) {
		if s.count >= maxPoints {
			return nil, errTooLarge
		}
		if err := s.extend(s.count + 1); err != nil {
			return nil, err
		}
	}
	sums := make([]powerSum, len(s.sequences))
	for i, q := range s.sequences {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var ok bool
		if sums[i], ok = q.powerSum(s.field); !ok {
			return nil, errMismatch
		}
	}
	monomials, err := s.identify(ctx, sums)
	if err != nil {
		return nil, err
	}
	polys := make([]laurent, len(sums))
	for i, sum := range sums {
		for k, root := range sum.roots {
			atStart := monomialAt(s.field, monomials[root], s.point(0))
			polys[i] = append(polys[i], term{monomials[root], s.field.Mul(sum.weights[k], s.field.Inv(atStart))})
		}
	}
	return polys, nil
}

// A sequence keeps the shortest linear recurrence of its values, by the method
// of Berlekamp and Massey.
type sequence struct {
	values     []uint32
	order      int
	connection []uint32 // the sum of connection[i]*values[j-i] is zero
	previous   []uint32 // the connection before the order last grew
	gap        int      // the number of values added since then
	scale      uint32   // the inverse of the discrepancy then
}

func (q *sequence) add(f modular.Field, value uint32) {
	n := len(q.values)
	q.values = append(q.values, value)
	q.gap++
	var discrepancy uint32
	for i, c := range q.connection[:q.order+1] {
		discrepancy = f.Add(discrepancy, f.Mul(c, q.values[n-i]))
	}
	if discrepancy == 0 {
		return
	}
	order := max(q.order, n+1-q.order)
	corrected := make([]uint32, order+1)
	copy(corrected, q.connection)
	f.AddMul(corrected[q.gap:q.gap+len(q.previous)], q.previous, f.Neg(f.Mul(discrepancy, q.scale)))
	if order > q.order {
		q.order, q.previous, q.gap, q.scale = order, q.connection, 0, f.Inv(discrepancy)
	}
	q.connection = corrected
}

// settled reports whether the recurrence has predicted a value. Two equal
// values are evidence enough of a constant.
func (q sequence) settled() bool {
	if len(q.values) == 2 {
		return q.values[0] == q.values[1]
	}
	return len(q.values) > max(2, 2*q.order)
}

// A powerSum is the sequence whose value j is the sum of weights[k]*roots[k]^j.
type powerSum struct {
	characteristic modunivariate.Poly
	roots, weights []uint32
}

// powerSum solves the recurrence. It fails if the roots are not those of a
// Laurent polynomial: in the field, distinct and not zero.
func (q sequence) powerSum(f modular.Field) (powerSum, bool) {
	sum := powerSum{characteristic: slices.Clone(q.connection)}
	slices.Reverse(sum.characteristic)
	if q.order == 1 {
		sum.roots = []uint32{f.Neg(q.connection[1])}
	} else if q.order > 1 {
		sum.roots = modunivariate.Ring{Field: f}.Roots(sum.characteristic)
	}
	if len(sum.roots) < q.order || slices.Contains(sum.roots, 0) {
		return powerSum{}, false
	}
	sum.weights = sum.weigh(f, q.values)
	return sum, !slices.Contains(sum.weights, 0)
}

// weigh returns the weights of the power sum with the same roots that begins
// with the values. The characteristic polynomial without one root annihilates
// all the other powers.
func (s powerSum) weigh(f modular.Field, values []uint32) []uint32 {
	r := modunivariate.Ring{Field: f}
	weights := make([]uint32, len(s.roots))
	for k, root := range s.roots {
		others, _ := r.DivMod(s.characteristic, modunivariate.Poly{f.Neg(root), 1})
		weights[k] = f.Mul(f.Dot(others, values[:len(others)]), f.Inv(r.Eval(others, root)))
	}
	return weights
}
