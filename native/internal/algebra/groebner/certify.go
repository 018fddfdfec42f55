package groebner

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"runtime"
	"sync/atomic"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// certified returns a proved basis.
//
// It is easy to check over Z that a candidate G is a Gröbner basis, and that its
// ideal contains the given one, J. The other inclusion is the difficulty, and for
// homogeneous J it follows by counting. In each degree, J is the row space of an
// integer matrix, whose rank can only fall modulo p. As G has the leading
// monomials of the basis of J modulo p,
//
//	dim J ≥ dim (J mod p) = dim (G) ≥ dim J,
//
// so (G) = J, whether or not p was known to be lucky. Without homogeneity this
// fails: p*x - 1 is the unit ideal modulo p. So the generators are homogenised
// with a last variable h. Setting h = 1 in the proved basis keeps the order of
// each element's terms and gives a Gröbner basis of the original ideal, which is
// then reduced in exact arithmetic.
func certified(ctx context.Context, order modpoly.Ring, system []integral) ([]fractional, error) {
	projective := order
	projective.Vars++
	homogeneous := make([]integral, len(system))
	for i, g := range system {
		var ok bool
		if homogeneous[i], ok = g.homogenized(order.Vars); !ok {
			return nil, modpoly.ErrDegree
		}
	}
	basis, err := lift(ctx, projective, homogeneous, func(candidate []fractional) (bool, error) {
		return widening(projective.Vars, projective.Eliminate, func(l *layout) (bool, error) {
			return newChecker(l).isBasisAbove(ctx, candidate, homogeneous)
		})
	})
	if err != nil {
		return nil, err
	}
	reduced := true
	for i, g := range basis {
		reduced = reduced && g.exps[order.Vars] == 0
		basis[i].exps = withoutLast(g.exps, order.Vars)
	}
	if reduced { // no leading monomial changed
		return basis, nil
	}
	return widening(order.Vars, order.Eliminate, func(l *layout) ([]fractional, error) {
		return newChecker(l).reduceBasis(ctx, basis)
	})
}

// homogenized reports false if the degree is too large.
func (g integral) homogenized(vars int) (integral, bool) {
	top := 0
	for i := range g.coeffs {
		top = max(top, totalDegree(g.exps[i*vars:(i+1)*vars]))
	}
	exps := make([]uint32, 0, len(g.coeffs)*(vars+1))
	for i := range g.coeffs {
		exp := g.exps[i*vars : (i+1)*vars]
		exps = append(append(exps, exp...), uint32(top-totalDegree(exp)))
	}
	return integral{g.coeffs, exps}, top <= math.MaxInt32
}

// A checker reduces F4's matrices over the integers.
type checker struct {
	*builder
	coeffs [][]*big.Int // of the pool's polynomials
	rows   []exactRow   // one for each worker
}

func newChecker(l *layout) *checker {
	workers := runtime.GOMAXPROCS(0)
	return &checker{builder: newBuilder(l, workers), rows: make([]exactRow, workers)}
}

func (c *checker) load(g integral) (int, error) {
	support, err := c.pack(g.exps, len(g.coeffs))
	if err != nil {
		return 0, err
	}
	c.coeffs = append(c.coeffs, g.coeffs)
	return c.store(support, 0), nil
}

// isBasisAbove reports whether a candidate, no leading monomial of which divides
// another, is a Gröbner basis of an ideal that contains the system.
func (c *checker) isBasisAbove(ctx context.Context, candidate []fractional, system []integral) (bool, error) {
	for _, g := range candidate {
		poly, err := c.load(g.cleared())
		if err == nil {
			err = c.insert(poly)
		}
		if err != nil || ctx.Err() != nil {
			return false, cmp.Or(err, ctx.Err())
		}
	}
	for _, g := range system {
		poly, err := c.load(g)
		if err != nil {
			return false, err
		}
		c.enqueue(poly)
	}
	for len(c.pairs) > 0 {
		var failed atomic.Bool
		err := c.reduce(ctx, c.nextBatch(), func(_ int, rest fractional) {
			if len(rest.coeffs) > 0 {
				failed.Store(true)
			}
		})
		if err != nil || failed.Load() {
			return false, err
		}
	}
	return true, nil
}

// reduceBasis turns a Gröbner basis into the reduced one.
func (c *checker) reduceBasis(ctx context.Context, basis []fractional) ([]fractional, error) {
	for _, g := range basis {
		if _, err := c.load(g.cleared()); err != nil {
			return nil, err
		}
	}
	c.adoptMinimal()
	leads := c.leadingTerms()
	reduced := make([]fractional, len(leads))
	err := c.reduce(ctx, batch{targets: leads}, func(i int, tail fractional) {
		factor := new(big.Rat).SetFrac(big.NewInt(-1), c.coeffs[leads[i].poly][0])
		for _, q := range tail.coeffs {
			q.Mul(q, factor)
		}
		reduced[i] = fractional{append([]*big.Rat{big.NewRat(1, 1)}, tail.coeffs...), append(c.unpack(leads[i].lead), tail.exps...)}
	})
	return reduced, err
}

// reduce reports the remainder of each target, concurrently. A zero has no terms.
func (c *checker) reduce(ctx context.Context, b batch, report func(target int, rest fractional)) error {
	m, err := c.build(ctx, b)
	if err != nil {
		return err
	}
	const costOfInteger = 32 // relative to a residue
	return share(ctx, workersFor(m.entries*costOfInteger, len(c.rows)), len(m.targets), func(worker, i int) {
		x := &c.rows[worker]
		x.set(m.width, m.targets[i].columns, c.coeffs[m.targets[i].poly])
		for j, r := range m.reducers {
			if x.entries[j].Sign() != 0 && ctx.Err() == nil {
				x.cancel(r.columns, c.coefficients(r))
			}
		}
		var rest fractional
		for j := range m.width - len(m.reducers) {
			if entry := &x.entries[len(m.reducers)+j]; entry.Sign() != 0 && ctx.Err() == nil {
				rest.coeffs = append(rest.coeffs, new(big.Rat).SetFrac(entry, &x.denominator))
				rest.exps = append(rest.exps, c.unpack(c.at(m.free, j))...)
			}
		}
		report(i, rest)
	})
}

// An exactRow is a dense row of fractions with one denominator.
type exactRow struct {
	entries                        []big.Int
	denominator                    big.Int
	shared, scale, factor, product big.Int // scratch
}

func (x *exactRow) set(width int, columns []uint32, coeffs []*big.Int) {
	x.entries = resized(x.entries, width)
	for j := range x.entries {
		x.entries[j].SetInt64(0)
	}
	for k, j := range columns {
		x.entries[j].Set(coeffs[k])
	}
	x.denominator.SetInt64(1)
}

// cancel subtracts the multiple of a reducer that clears its first column.
func (x *exactRow) cancel(columns []uint32, coeffs []*big.Int) {
	first := &x.entries[columns[0]]
	if x.factor.QuoRem(first, coeffs[0], &x.shared); x.shared.Sign() != 0 {
		x.shared.GCD(nil, nil, &x.shared, coeffs[0])
		x.factor.Quo(first, &x.shared)
		x.scale.Quo(coeffs[0], &x.shared)
		x.denominator.Mul(&x.denominator, &x.scale)
		for j := int(columns[0]) + 1; j < len(x.entries); j++ {
			if entry := &x.entries[j]; entry.Sign() != 0 {
				entry.Set(x.product.Mul(entry, &x.scale))
			}
		}
	}
	first.SetInt64(0)
	for k := 1; k < len(columns); k++ {
		entry := &x.entries[columns[k]]
		entry.Sub(entry, x.product.Mul(&x.factor, coeffs[k]))
	}
}
