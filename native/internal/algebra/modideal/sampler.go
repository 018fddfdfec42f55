package modideal

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

var (
	// ErrNoPoints says that no smooth point was found over this prime field.
	// The variety is then probably reducible over an extension of the field.
	ErrNoPoints = errors.New("the variety has no smooth point modulo this prime")
	// ErrEmpty says that the ideal is the unit ideal.
	ErrEmpty = errors.New("the variety is empty")
)

// A fibre of d points has a rational one with probability at least about 1/d,
// and for most varieties with probability above 1/2. A finite variety is its
// only fibre, so there a retry can only make another choice among roots.
const (
	fibreTries  = 400
	finiteTries = 8
)

// A Sampler draws random smooth points of an irreducible variety. It is safe
// for concurrent use.
type Sampler struct {
	ring      modpoly.Ring
	basis     []modpoly.Poly
	free      []int      // a transcendence basis among the variables
	equations []equation // they cut out the variety near each point drawn
	solved    []int      // for a graph, the variable that each equation gives
	isGraph   bool
}

// NewSampler prepares to sample the variety of a prime ideal, given by its
// reduced Gröbner basis. It returns [ErrEmpty] for the unit ideal.
func NewSampler(ctx context.Context, r modpoly.Ring, primeBasis []modpoly.Poly) (*Sampler, error) {
	if isUnit(primeBasis) {
		return nil, ErrEmpty
	}
	s := &Sampler{ring: r, basis: primeBasis}
	for _, f := range primeBasis {
		s.equations = append(s.equations, compile(f))
	}
	chain, solved := triangularChain(r.Vars, s.equations)
	s.isGraph = len(chain) == len(primeBasis) || len(chain) == r.Vars-groebner.Dimension(r, primeBasis)
	if s.isGraph {
		s.equations, s.solved, s.free = chain, solved, complement(r.Vars, solved)
	} else {
		s.free = groebner.IndependentSet(r, primeBasis)
	}
	return s, ctx.Err()
}

// Dimension returns the dimension of the variety.
func (s *Sampler) Dimension() int { return len(s.free) }

// Point returns a random point at which the Jacobian has full rank, or
// [ErrNoPoints].
func (s *Sampler) Point(ctx context.Context, rng *rand.Rand) ([]uint32, error) {
	tries := fibreTries
	if len(s.free) == 0 {
		tries = finiteTries
	}
	point := make([]uint32, s.ring.Vars)
	for range tries {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, v := range s.free {
			point[v] = s.ring.Field.Random(rng)
		}
		found, err := s.complete(ctx, point, rng)
		if err != nil {
			return nil, err
		}
		if found {
			return point, nil
		}
	}
	return nil, ErrNoPoints
}

// complete extends the free coordinates to a smooth point, if it can.
func (s *Sampler) complete(ctx context.Context, point []uint32, rng *rand.Rand) (bool, error) {
	if s.isGraph {
		// The Jacobian is triangular, and solveFor checks its diagonal.
		for i, e := range s.equations {
			if !e.solveFor(s.ring.Field, point, s.solved[i]) {
				return false, nil
			}
		}
		return true, nil
	}
	found, err := solveFibre(ctx, s.ring, s.basis, complement(s.ring.Vars, s.free), point, rng)
	if !found || err != nil {
		return false, err
	}
	pivots, err := modlinalg.Echelon(ctx, s.ring.Field, s.jacobian(point))
	return len(pivots) == s.ring.Vars-len(s.free), err
}

// Tangent returns a basis of the tangent space at a point drawn by
// [Sampler.Point].
func (s *Sampler) Tangent(point []uint32) [][]uint32 {
	// Only the end of its context makes Kernel fail.
	kernel, _ := modlinalg.Kernel(context.Background(), s.ring.Field, s.jacobian(point))
	vectors := make([][]uint32, kernel.Rows)
	for i := range vectors {
		vectors[i] = kernel.Row(i)
	}
	return vectors
}

func (s *Sampler) jacobian(point []uint32) modlinalg.Matrix {
	m := modlinalg.New(len(s.equations), s.ring.Vars)
	for i, e := range s.equations {
		e.addGradient(s.ring.Field, point, m.Row(i))
	}
	return m
}

// triangularChain greedily picks equations, each linear in a variable that is
// absent from the ones before it. Where their coefficients do not vanish they
// define the graph of a rational map. In a reduced basis no such coefficient
// is in the ideal, so a prime whose codimension is the length of the chain is
// the ideal of that graph.
func triangularChain(vars int, equations []equation) (chain []equation, solved []int) {
	unseen := make([][]power, len(equations))
	for i, e := range equations {
		unseen[i] = e.degrees(vars)
	}
	seen := make([]bool, vars)
	for {
		best, variable := -1, 0
		for i := range unseen {
			unseen[i] = slices.DeleteFunc(unseen[i], func(p power) bool { return seen[p.variable] })
			k := slices.IndexFunc(unseen[i], func(p power) bool { return p.exponent == 1 })
			if k >= 0 && (best < 0 || len(unseen[i]) < len(unseen[best])) {
				best, variable = i, unseen[i][k].variable
			}
		}
		if best < 0 {
			return chain, solved
		}
		chain, solved = append(chain, equations[best]), append(solved, variable)
		for _, p := range unseen[best] {
			seen[p.variable] = true
		}
	}
}

// complement returns the variables that are not in the set, rising.
func complement(vars int, set []int) []int {
	var rest []int
	for v := range vars {
		if !slices.Contains(set, v) {
			rest = append(rest, v)
		}
	}
	return rest
}
