package groebner

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"iter"
	"math/big"
	"runtime"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// toleratedStrays is by how many failed replays may outnumber good ones before
// the prime of the trace takes the blame.
const toleratedStrays = 2

var errOutOfPrimes = fmt.Errorf("%w: the primes below 2^31 do not suffice", exact.ErrTooLarge)

// lift offers candidates for the reduced basis of a system until one is accepted.
// Each has exactly the leading monomials of the true basis of the system modulo
// some prime.
//
// A candidate comes from a trace learnt at one prime and replayed at the next
// ones. If that prime was unlucky, then either the replays stray or the candidate
// is wrong, and all starts again with unused primes. Only finitely many are unlucky.
func lift(ctx context.Context, order modpoly.Ring, system []integral, accept func([]fractional) (bool, error)) ([]fractional, error) {
	next, stop := iter.Pull(modular.Primes())
	defer stop()
	l := lifter{order: order, system: system, nextPrime: next}
	for {
		candidate, err := l.candidate(ctx)
		if errors.Is(err, errStrayed) {
			continue
		}
		if err != nil {
			return nil, err
		}
		if ok, err := accept(candidate); ok || err != nil {
			return candidate, err
		}
	}
}

type lifter struct {
	order     modpoly.Ring
	system    []integral
	nextPrime func() (modular.Field, bool)
}

// nextImage returns the system modulo an unused prime that keeps all its terms.
func (l *lifter) nextImage(ctx context.Context) (modular.Field, []modpoly.Poly, error) {
	for ctx.Err() == nil {
		f, ok := l.nextPrime()
		if !ok {
			return f, nil, errOutOfPrimes
		}
		if gens, ok := residues(f, l.system); ok {
			return f, gens, nil
		}
	}
	return modular.Field{}, nil, ctx.Err()
}

func (l *lifter) candidate(ctx context.Context) ([]fractional, error) {
	f, gens, err := l.nextImage(ctx)
	if err != nil {
		return nil, err
	}
	first, learnt, err := learn(ctx, modpoly.Ring{Field: f, Vars: l.order.Vars, Eliminate: l.order.Eliminate}, gens)
	if err != nil {
		return nil, err
	}
	var known modular.Remainders
	known.Add(f, slices.Concat(coefficients(first)...))
	coeffs, err := l.reconstruct(ctx, learnt, &known)
	if err != nil {
		return nil, err
	}
	basis := make([]fractional, len(first))
	for i, g := range first {
		basis[i], coeffs = fractional{coeffs[:g.Len()], g.Exps}, coeffs[g.Len():]
	}
	return basis, nil
}

func coefficients(fs []modpoly.Poly) [][]uint32 {
	return mapped(fs, func(f modpoly.Poly) []uint32 { return f.Coeffs })
}

// An image is the work at one prime.
type image struct {
	field modular.Field
	gens  []modpoly.Poly
	basis []uint32
	err   error
}

// reconstruct adds primes, an eighth more each time, until all coefficients are fractions.
func (l *lifter) reconstruct(ctx context.Context, t *trace, known *modular.Remainders) ([]*big.Rat, error) {
	solvers := make([]*solver, runtime.GOMAXPROCS(0))
	for i := range solvers {
		solvers[i] = newSolver(modular.Field{}, 1)
	}
	for good, strays := 0, 0; strays <= good+toleratedStrays; {
		if coeffs, ok := known.Rationals(); ok {
			return coeffs, nil
		}
		images := make([]image, 2*(1+good/16))
		if err := l.replayAll(ctx, t, solvers, images); err != nil {
			return nil, err
		}
		for _, im := range images {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if im.err != nil {
				strays++
				continue
			}
			known.Add(im.field, im.basis)
			good++
		}
	}
	return nil, errStrayed
}

func (l *lifter) replayAll(ctx context.Context, t *trace, solvers []*solver, images []image) (err error) {
	for i := range images {
		if images[i].field, images[i].gens, err = l.nextImage(ctx); err != nil {
			return err
		}
	}
	return share(ctx, workersFor(t.entries(), len(solvers)), len(images), func(worker, i int) {
		im := &images[i]
		im.basis, im.err = t.replay(ctx, solvers[worker], im.field, coefficients(im.gens))
	})
}

// probable accepts a candidate that is right modulo a prime which had no part in
// it. The prime depends on the whole input, so no simple pattern in the
// coefficients makes it unlucky together with the others.
func probable(ctx context.Context, order modpoly.Ring, system []integral) ([]fractional, error) {
	const half = modular.MaxPrime / 2 // the lifting primes lie far above
	from := half/2 + fingerprint(system)%(half/2)
	return lift(ctx, order, system, func(candidate []fractional) (bool, error) {
		for order.Field = range modular.PrimesFrom(from) {
			from = order.Field.P - 1
			if gens, ok := residues(order.Field, system); ok {
				basis, err := Basis(ctx, order, gens)
				return slices.EqualFunc(candidate, basis, func(g fractional, h modpoly.Poly) bool {
					return g.reducesTo(order.Field, h)
				}), err
			}
		}
		return false, errOutOfPrimes
	})
}

func (f fractional) reducesTo(field modular.Field, g modpoly.Poly) bool {
	return slices.Equal(f.exps, g.Exps) && slices.EqualFunc(f.coeffs, g.Coeffs, func(q *big.Rat, c uint32) bool {
		return field.FromBig(q.Num()) == field.Mul(c, field.FromBig(q.Denom()))
	})
}

func fingerprint(system []integral) uint32 {
	h := fnv.New32a()
	var text []byte
	for _, g := range system {
		text = text[:0]
		for _, c := range g.coeffs {
			text = append(c.Append(text, 16), ' ')
		}
		for _, e := range g.exps {
			text = binary.AppendUvarint(text, uint64(e))
		}
		h.Write(text)
	}
	return h.Sum32()
}
