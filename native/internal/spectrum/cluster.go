package spectrum

// A relation among roots holds among their p-adic images, or the p-adic
// logarithms of those, to every precision. So it lies in the lattice of
// combinations that vanish modulo p^k. As k grows the other vectors of that
// lattice grow too, until lattice reduction proves that they are of no use to
// any vector within the bound of bound.go. What is left holds every relation.
// It is accepted once it also vanishes to some further digits, which a false
// relation does only by a coincidence.

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/zariski/zariski/native/internal/intpoly"
	"github.com/zariski/zariski/native/internal/lattice"
	"github.com/zariski/zariski/native/internal/linalg"
	"github.com/zariski/zariski/native/internal/univariate"
)

const (
	// maxEffort limits dimension^2 * bound, for a reduction of some seconds.
	maxEffort = 1 << 20
	// checkDigits is how many further p-adic digits a relation must satisfy.
	checkDigits = 2
)

// errHopeless is for a cluster that lattice reduction would not finish.
var errHopeless = errors.New("too many entangled eigenvalues")

// cluster is the subtorus of norm one of factors that may be related in any way.
type cluster struct {
	kind   Kind
	shapes []shape
	bound  int // relations of at most this many bits span all of them
}

func newCluster(kind Kind, families []*family) (part, error) {
	c := cluster{kind: kind}
	dimension, fieldBits := 0, 0.0
	for _, f := range families {
		for _, m := range f.members {
			if kind == Additive {
				c.shapes = append(c.shapes, additiveShape(m))
			} else {
				c.shapes = append(c.shapes, multiplicativeShape(m))
			}
			dimension += c.shapes[len(c.shapes)-1].free()
		}
		fieldBits += c.shapes[len(c.shapes)-1].groupBits()
	}
	if c.bound = relationBits(kind, c.shapes, fieldBits); dimension*dimension*c.bound > maxEffort {
		return nil, errHopeless
	}
	return c, nil
}

func (c cluster) reduce(ctx context.Context, r *reduction) (subtorus, error) {
	field, err := c.split(ctx, r)
	if err != nil {
		return nil, err
	}
	free, extension := c.freeRoots(r, field)
	relations, err := c.relations(ctx, field, free)
	if err != nil {
		return nil, err
	}
	weights, err := lattice.Kernel(ctx, relations, len(free))
	if err != nil {
		return nil, err
	}
	return newDiagonal(ctx, r, field, lattice.Mul(weights, extension))
}

// split returns the roots of the cluster's factors.
func (c cluster) split(ctx context.Context, r *reduction) (*splitting, error) {
	var factors []int
	product := univariate.Poly{1}
	for _, s := range c.shapes {
		factors, product = append(factors, s.index), r.ring.Mul(product, r.factors[s.index])
	}
	if r.shared != nil {
		return r.shared.label(r, factors), nil
	}
	field, err := newSplitting(ctx, r.ring, product)
	if err != nil {
		return nil, err
	}
	return field.label(r, factors), nil
}

// rootsOf lists the indices of the roots of one factor.
func (s *splitting) rootsOf(factor int) []int {
	var indices []int
	for i, r := range s.roots {
		if r.factor == factor {
			indices = append(indices, i)
		}
	}
	return indices
}

// freeRoots chooses roots whose weights decide the others: one of each opposite
// pair, or all but the last of a factor. It returns them with the matrix that
// extends their weights to all the roots.
func (c cluster) freeRoots(r *reduction, field *splitting) (free []int, extension [][]*big.Int) {
	for _, s := range c.shapes {
		own := field.rootsOf(s.index)
		for _, i := range own {
			opposite := own[len(own)-1]
			if s.mirrored {
				opposite = field.find(c.mirror(field, r.factors[s.index], field.roots[i].value))
			}
			if i < opposite {
				row := intpoly.Zeros(len(field.roots))
				row[i].SetInt64(1)
				row[opposite].SetInt64(-1)
				free, extension = append(free, i), append(extension, row)
			}
		}
	}
	return free, extension
}

// mirror returns the root of a mirrored monic f that is opposite to value.
func (c cluster) mirror(field *splitting, f, value univariate.Poly) univariate.Poly {
	if c.kind == Multiplicative {
		inverse, _ := field.ring.InvMod(value, field.modulus)
		return inverse
	}
	d, p := len(f)-1, field.ring.Field
	return field.ring.Sub(field.ring.Scale(f[d-1:d], p.Inv(p.FromInt(int64(-d/2)))), value)
}

// relations returns a basis of a lattice whose span holds every relation among
// the free centred roots.
func (c cluster) relations(ctx context.Context, field *splitting, free []int) ([][]*big.Int, error) {
	p := field.ring.Field.P
	candidates := lattice.Diagonal(len(free), 1)
	for digits, independent := 1, 0; ; {
		forms, err := c.forms(ctx, field, free, digits+checkDigits)
		if err != nil {
			return nil, err
		}
		values := lattice.Mul(candidates, forms)
		if independent > 0 {
			if candidates, err = c.sieve(ctx, candidates, values, intpoly.PrimePower(p, digits).Modulus); err != nil {
				return nil, err
			}
			values = lattice.Mul(candidates, forms)
		}
		if len(intpoly.PrimePower(p, digits+checkDigits).Reduce(slices.Concat(values...))) == 0 {
			return candidates, nil
		}
		if independent == 0 {
			independent = max(rankModP(field, forms), 1)
		}
		// The lattice must become so sparse that all but the relations pass the bound.
		// Start from a fraction of that, as the more relations there are, the less is needed.
		enough := len(free)*(c.bound+len(free)/8+4)/(independent*(bits.Len32(p)-1)) + 1
		digits = nextPrecision(digits, enough)
	}
}

// nextPrecision about doubles digits, and passes through enough.
func nextPrecision(digits, enough int) int {
	if digits >= enough {
		return 2 * digits
	}
	for enough > 16 && enough/2 > digits+1 {
		enough = (enough + 1) / 2
	}
	return enough
}

// sieve keeps what may be a relation among the combinations of candidates, whose
// values are given coordinate by coordinate.
func (c cluster) sieve(ctx context.Context, candidates, values [][]*big.Int, modulus *big.Int) ([][]*big.Int, error) {
	combinations, err := lattice.Congruences(ctx, lattice.Transpose(values), len(candidates), modulus)
	if err != nil {
		return nil, err
	}
	return lattice.Short(ctx, lattice.Mul(combinations, candidates), c.bound)
}

func rankModP(field *splitting, rows [][]*big.Int) int {
	span := linalg.NewSpan(field.ring.Field, field.degree())
	for _, row := range rows {
		residues := make([]uint32, len(row))
		copy(residues, field.ring.FromBig(row))
		span.Add(residues)
	}
	return span.Rank()
}

// forms returns the coordinates of the free centred roots, or of their centred
// logarithms, to the given number of p-adic digits: a row for each.
func (c cluster) forms(ctx context.Context, field *splitting, free []int, digits int) ([][]*big.Int, error) {
	adic := newAdicRing(field, digits+1) // A logarithm loses a digit.
	values, err := adic.lift(ctx, c.kind, c.shapes)
	if err != nil {
		return nil, err
	}
	for _, s := range c.shapes {
		own := field.rootsOf(s.index)
		var sum intpoly.Poly
		for _, i := range own {
			sum = intpoly.Add(sum, values[i])
		}
		share := new(big.Int).ModInverse(big.NewInt(int64(-len(own))), adic.Modulus)
		for _, i := range own {
			values[i] = adic.Reduce(intpoly.AddScaled(values[i], sum, share))
		}
	}
	rows := make([][]*big.Int, len(free))
	for k, i := range free {
		rows[k] = intpoly.Zeros(field.degree())
		copy(rows[k], values[i])
	}
	return rows, nil
}
