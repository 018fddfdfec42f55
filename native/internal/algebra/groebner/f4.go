package groebner

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// Basis returns the reduced Gröbner basis of the ideal that gens generate: monic,
// and by rising leading monomial. It is empty for the zero ideal.
func Basis(ctx context.Context, r modpoly.Ring, gens []modpoly.Poly) ([]modpoly.Poly, error) {
	if mayWander(r, gens) {
		return eliminationBasis(ctx, r, gens)
	}
	return Truncated(ctx, r, gens, math.MaxInt)
}

// Truncated returns the elements of Basis up to a degree, for homogeneous generators.
func Truncated(ctx context.Context, r modpoly.Ring, homogeneous []modpoly.Poly, degree int) ([]modpoly.Poly, error) {
	return widening(r.Vars, r.Eliminate, func(l *layout) ([]modpoly.Poly, error) {
		return newEngine(r.Field, l).run(ctx, homogeneous, degree)
	})
}

// NormalForms returns the remainder of each of fs on division by a Gröbner basis.
func NormalForms(ctx context.Context, r modpoly.Ring, basis, fs []modpoly.Poly) ([]modpoly.Poly, error) {
	return widening(r.Vars, r.Eliminate, func(l *layout) ([]modpoly.Poly, error) {
		e := newEngine(r.Field, l)
		reducers, err := e.load(basis)
		if err != nil {
			return nil, err
		}
		for _, m := range reducers {
			if c := e.coeffs[m.poly]; c[0] != 1 {
				e.coeffs[m.poly] = r.Monic(modpoly.Poly{Coeffs: c}).Coeffs
			}
			e.adopt(m.poly)
		}
		targets, err := e.load(fs)
		if err != nil {
			return nil, err
		}
		remainders, err := e.normalForms(ctx, targets, 0)
		if err != nil {
			return nil, err
		}
		forms := make([]modpoly.Poly, len(fs))
		for i, f := range fs {
			if !f.IsZero() {
				forms[i], remainders = remainders[0], remainders[1:]
			}
		}
		return forms, nil
	})
}

// An engine is one run of F4 modulo a prime.
type engine struct {
	*builder
	*solver
	trace  *trace  // records the run, unless nil
	series []int64 // the Hilbert numerator of the ideal, if it is homogeneous and that is known
}

func newEngine(f modular.Field, l *layout) *engine {
	workers := runtime.GOMAXPROCS(0)
	return &engine{builder: newBuilder(l, workers), solver: newSolver(f, workers)}
}

// load puts the nonzero ones among fs in the pool.
func (e *engine) load(fs []modpoly.Poly) ([]multiple, error) {
	loaded := make([]multiple, 0, len(fs))
	for _, f := range fs {
		if f.IsZero() {
			continue
		}
		support, err := e.pack(f.Exps, f.Len())
		if err != nil {
			return nil, err
		}
		e.coeffs = append(e.coeffs, f.Coeffs)
		loaded = append(loaded, e.whole(e.store(support, 0), support[:e.words]))
	}
	return loaded, nil
}

func (e *engine) run(ctx context.Context, gens []modpoly.Poly, maxDegree int) ([]modpoly.Poly, error) {
	loaded, err := e.load(gens)
	if err != nil {
		return nil, err
	}
	for _, m := range loaded {
		e.enqueue(m.poly)
	}
	for gap := 0; len(e.pairs) > 0; {
		b := e.nextBatch()
		if b.degree > maxDegree {
			break
		}
		if b.degree < gap {
			continue
		}
		if err := e.round(ctx, b); err != nil {
			return nil, err
		}
		if limit, ok := ctx.Value(limitKey{}).(limit); ok && e.built > limit.entries {
			return nil, limit.err
		}
		if e.series != nil {
			gap = e.firstGap(e.series)
		}
	}
	return e.reducedBasis(ctx)
}

// round reduces a batch, and adds what is left of it to the basis.
func (e *engine) round(ctx context.Context, b batch) error {
	m, err := e.build(ctx, b)
	if err != nil {
		return err
	}
	rest, err := e.remainders(ctx, m)
	if err != nil {
		return err
	}
	pivots, err := modlinalg.Reduce(ctx, e.field, rest)
	if err != nil {
		return err
	}
	if e.trace != nil {
		e.trace.addRound(m, rest, pivots)
	}
	supports, coeffs := make([][]uint64, len(pivots)), make([][]uint32, len(pivots))
	err = share(ctx, workersFor(len(pivots)*rest.Cols, e.workers), len(pivots), func(_, i int) {
		supports[i], coeffs[i] = gather(m.free, e.words, rest.Row(pivots[i].Row), 0)
	})
	e.coeffs = append(e.coeffs, coeffs...)
	// Leading monomials fall, so none is a multiple of one inserted before it.
	for i := 0; i < len(pivots) && err == nil; i++ {
		err = cmp.Or(e.insert(e.store(supports[i], b.degree)), ctx.Err())
	}
	return err
}

// gather returns the nonzero terms of a dense row, after some blank ones. The
// monomial of each column is size elements of the list.
func gather[T any](list []T, size int, dense []uint32, blank int) (monomials []T, coeffs []uint32) {
	n := blank + countNonzero(dense)
	monomials, coeffs = make([]T, blank*size, n*size), make([]uint32, blank, n)
	for j, c := range dense {
		if c != 0 {
			monomials, coeffs = append(monomials, list[j*size:(j+1)*size]...), append(coeffs, c)
		}
	}
	return monomials, coeffs
}

func countNonzero(v []uint32) int {
	n := 0
	for _, c := range v {
		n += int(min(c, 1))
	}
	return n
}

// normalForms returns the remainders of the targets, each after some blank terms.
func (e *engine) normalForms(ctx context.Context, targets []multiple, blank int) ([]modpoly.Poly, error) {
	forms := make([]modpoly.Poly, len(targets))
	for top := 0; top < len(targets); top += maxTargets {
		chunk := targets[top:min(top+maxTargets, len(targets))]
		m, err := e.build(ctx, batch{targets: chunk})
		if err != nil {
			return nil, err
		}
		rest, err := e.remainders(ctx, m)
		if err != nil {
			return nil, err
		}
		if e.trace != nil {
			e.trace.addNormalForms(m, rest)
		}
		free := e.unpack(m.free)
		err = share(ctx, workersFor(len(rest.Data), e.workers), len(chunk), func(_, i int) {
			form := &forms[top+i]
			form.Exps, form.Coeffs = gather(free, e.vars, rest.Row(i), blank)
		})
		if err != nil {
			return nil, err
		}
	}
	return forms, nil
}

// leadingTerms returns those of the basis, rising.
func (p *pool) leadingTerms() []multiple {
	leads := make([]multiple, len(p.basis))
	for i, d := range p.basis {
		leads[i] = multiple{d.poly, 1, p.lead(d.poly)}
	}
	slices.SortFunc(leads, func(a, b multiple) int { return p.compare(a.lead, b.lead) })
	return leads
}

// reducedBasis returns each leading monomial minus its normal form.
func (e *engine) reducedBasis(ctx context.Context) ([]modpoly.Poly, error) {
	leads := e.leadingTerms()
	basis, err := e.normalForms(ctx, leads, 1)
	for i, g := range basis {
		e.field.Scale(g.Coeffs, e.field.Neg(1))
		g.Coeffs[0] = 1
		copy(g.Exps, e.unpack(leads[i].lead))
	}
	return basis, err
}
