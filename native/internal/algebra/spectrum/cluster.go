package spectrum

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

const (
	// maxEffort limits rank^2 * bound, and maxDimension the lattice, for a
	// reduction of some seconds.
	maxEffort    = 1 << 20
	maxDimension = 128
	// A probe seeks relations of probeBits, at one of the first probePrimes.
	probeBits   = 6
	probePrimes = 8
)

// errHopeless is for a cluster that lattice reduction would not finish.
var errHopeless = errors.New("too many entangled eigenvalues")

// cluster is the subtorus of norm one of factors that may be related in any way.
type cluster struct {
	kind      Kind
	profiles  []profile
	bound     int // relations of at most this many bits span all of them
	precision int // if positive, the bits after which to give up
}

func newCluster(ctx context.Context, kind Kind, families []*family) (cluster, error) {
	c := cluster{kind: kind}
	dimension, fieldBits := 0, 0.0
	for _, f := range families {
		for _, m := range f.members {
			if kind == Additive {
				c.profiles = append(c.profiles, additiveProfile(m))
			} else {
				c.profiles = append(c.profiles, multiplicativeProfile(m))
			}
			dimension += c.profiles[len(c.profiles)-1].free()
		}
		fieldBits += c.profiles[len(c.profiles)-1].groupBits()
	}
	c.bound = relationBits(kind, c.profiles, fieldBits)
	switch rank := int(math.Sqrt(maxEffort / float64(c.bound))); {
	case dimension <= rank:
		return c, nil
	case kind == Additive && dimension <= maxDimension:
		return c, c.probe(ctx, rank)
	default:
		return c, errHopeless
	}
}

// alone numbers the members from zero, as the factors of a polynomial of their own.
func (c cluster) alone() (cluster, analysis) {
	var own analysis
	c.profiles = slices.Clone(c.profiles)
	for j, s := range c.profiles {
		own.factors, c.profiles[j].index = append(own.factors, s.poly), j
	}
	return c, own
}

// probe returns errHopeless unless very short relations seem to bring the rank
// down to the one given. Relations cost little; it is the rest of the lattice
// that must grow past the bound. Grids and chains have many such relations.
func (c cluster) probe(ctx context.Context, rank int) error {
	c, own := c.alone()
	c.bound, c.precision = probeBits, 3*probeBits*rank
	tries := 0
	for p := range modular.Primes() {
		if tries++; tries > probePrimes {
			break
		}
		r, _, err := own.reduce(c.kind, modunivariate.Ring{Field: p})
		if err != nil {
			continue
		}
		t, err := c.solve(ctx, r)
		switch {
		case errors.Is(err, ErrBadPrime):
		case err == nil && len(t.weights) > rank:
			return errHopeless
		default:
			return err
		}
	}
	return errHopeless
}

func (c cluster) reduce(ctx context.Context, r *reduction) (subtorus, error) { return c.solve(ctx, r) }

func (c cluster) solve(ctx context.Context, r *reduction) (*diagonal, error) {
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
	product := modunivariate.Poly{1}
	for _, s := range c.profiles {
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
	for _, s := range c.profiles {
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
func (c cluster) mirror(field *splitting, f, value modunivariate.Poly) modunivariate.Poly {
	if c.kind == Multiplicative {
		inverse, _ := field.ring.InvMod(value, field.modulus)
		return inverse
	}
	d, p := len(f)-1, field.ring.Field
	return field.ring.Sub(field.ring.Scale(f[d-1:d], p.Inv(p.FromInt(int64(-d/2)))), value)
}
