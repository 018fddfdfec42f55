package groebner

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/zariski/zariski/native/internal/linalg"
	"github.com/zariski/zariski/native/internal/modular"
	"github.com/zariski/zariski/native/internal/poly"
)

// Basis returns the reduced Gröbner basis of the ideal that gens generate: monic,
// and by rising leading monomial. It is empty for the zero ideal.
func Basis(ctx context.Context, r poly.Ring, gens []poly.Poly) ([]poly.Poly, error) {
	return Truncated(ctx, r, gens, math.MaxInt)
}

// Truncated returns the elements of Basis up to a degree, for homogeneous generators.
func Truncated(ctx context.Context, r poly.Ring, homogeneous []poly.Poly, degree int) ([]poly.Poly, error) {
	return widening(r.Vars, r.Eliminate, func(l *layout) ([]poly.Poly, error) {
		return newEngine(r.Field, l).run(ctx, homogeneous, degree)
	})
}

// NormalForms returns the remainder of each of fs on division by a Gröbner basis.
func NormalForms(ctx context.Context, r poly.Ring, basis, fs []poly.Poly) ([]poly.Poly, error) {
	return widening(r.Vars, r.Eliminate, func(l *layout) ([]poly.Poly, error) {
		e := newEngine(r.Field, l)
		reducers, err := e.load(basis)
		if err != nil {
			return nil, err
		}
		for _, m := range reducers {
			if c := e.coeffs[m.poly]; c[0] != 1 {
				e.coeffs[m.poly] = r.Monic(poly.Poly{Coeffs: c}).Coeffs
			}
			e.adopt(m.poly)
		}
		targets, err := e.load(fs)
		if err != nil {
			return nil, err
		}
		remainders, err := e.normalForms(ctx, targets)
		if err != nil {
			return nil, err
		}
		forms := make([]poly.Poly, len(fs))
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
	trace *trace // records the run, unless nil
}

func newEngine(f modular.Field, l *layout) *engine {
	workers := runtime.GOMAXPROCS(0)
	return &engine{builder: newBuilder(l, workers), solver: newSolver(f, workers)}
}

// load puts the nonzero ones among fs in the pool.
func (e *engine) load(fs []poly.Poly) ([]multiple, error) {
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

func (e *engine) run(ctx context.Context, gens []poly.Poly, maxDegree int) ([]poly.Poly, error) {
	loaded, err := e.load(gens)
	if err != nil {
		return nil, err
	}
	for _, m := range loaded {
		e.enqueue(m.poly)
	}
	for len(e.pairs) > 0 {
		b := e.nextBatch()
		if b.degree > maxDegree {
			break
		}
		if err := e.round(ctx, b); err != nil {
			return nil, err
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
	pivots, err := linalg.Reduce(ctx, e.field, rest)
	if err != nil {
		return err
	}
	if e.trace != nil {
		e.trace.addRound(m, rest, pivots)
	}
	// Leading monomials fall, so none is a multiple of one inserted before it.
	for _, pivot := range pivots {
		support, coeffs := e.gather(m, rest.Row(pivot.Row))
		e.coeffs = append(e.coeffs, coeffs)
		if err := e.insert(e.store(support, b.degree)); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// gather returns the nonzero terms of a row on the free columns of m.
func (e *engine) gather(m *matrix, dense []uint32) (support []uint64, coeffs []uint32) {
	n := countNonzero(dense)
	support, coeffs = make([]uint64, 0, n*e.words), make([]uint32, 0, n)
	for j, c := range dense {
		if c != 0 {
			support, coeffs = append(support, e.at(m.free, j)...), append(coeffs, c)
		}
	}
	return support, coeffs
}

func countNonzero(v []uint32) int {
	n := 0
	for _, c := range v {
		if c != 0 {
			n++
		}
	}
	return n
}

func (e *engine) normalForms(ctx context.Context, targets []multiple) ([]poly.Poly, error) {
	forms := make([]poly.Poly, 0, len(targets))
	for chunk := range slices.Chunk(targets, maxTargets) {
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
		for i := range chunk {
			support, coeffs := e.gather(m, rest.Row(i))
			forms = append(forms, poly.Poly{Coeffs: coeffs, Exps: e.unpack(support)})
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
func (e *engine) reducedBasis(ctx context.Context) ([]poly.Poly, error) {
	leads := e.leadingTerms()
	basis, err := e.normalForms(ctx, leads)
	for i, tail := range basis {
		e.field.Scale(tail.Coeffs, e.field.Neg(1))
		basis[i] = poly.Poly{Coeffs: append([]uint32{1}, tail.Coeffs...), Exps: append(e.unpack(leads[i].lead), tail.Exps...)}
	}
	return basis, err
}
