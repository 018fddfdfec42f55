package lift

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	parallel "github.com/sourcegraph/conc/iter"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/trace"
)

// ErrUnlucky says that a point does not behave as most points do. From an
// [Image] it skips the point; from [Polys] it asks for a start at another.
var ErrUnlucky = errors.New("unlucky specialisation")

// An Image specialises one fixed list of monic polynomials over K. It may be
// called concurrently.
type Image func(ctx context.Context, at Point) ([]modpoly.Poly, error)

const (
	// confirmations is how many times a rejected candidate must come back
	// before more primes are taken to be of no use.
	confirmations = 2
	// patience is how far the primes with other leading monomials may outnumber the rest.
	patience = 3
	// maxSkips bounds the run of primes that the black box may refuse.
	maxSkips = 200
	// maxPrimes, half a million bits, stops a black box that is not the image
	// of anything.
	maxPrimes = 1 << 14
)

// errMismatch marks an image whose leading monomials are not those of the first.
var errMismatch = fmt.Errorf("%w: other leading monomials", ErrUnlucky)

// Polys returns the polynomials, in vars variables, of which image gives the
// specialisations. The image at the point at, from [Domain.Points], is first;
// it fixes their number and their leading monomials.
//
// Each plausible candidate that specialises to first is put to accept, the
// caller's exact check. The error is [ErrUnlucky] if most images disagree with
// first, or if further primes do not change a rejected candidate.
func Polys(ctx context.Context, d Domain, vars int, at Point, first []modpoly.Poly, image Image, accept func([]exact.Poly) (bool, error)) ([]exact.Poly, error) {
	l := &lifter{domain: d, basis: d.basis(), vars: vars, at: at, first: first, image: image, accept: accept}
	if !d.splitsOften(ctx) {
		trace.Route(ctx, "lifting from one root", "a field of degree %d splits at too few primes", len(l.basis))
		l.basis, l.monomials = l.basis[:1], l.basis
	}
	next, stop := iter.Pull(d.points(ctx, uint64(at.Field.P), l.monomials == nil))
	defer stop()
	for batch := []Point{at}; len(batch) > 0; batch = l.nextBatch(next) {
		before := len(l.tables)
		if err := l.gather(ctx, batch); err != nil {
			return nil, err
		}
		if len(l.tables) == before {
			continue
		}
		if result, done, err := l.conclude(ctx); done || err != nil {
			return result, err
		}
	}
	return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w: %d primes give no result", ErrUnlucky, len(l.tables)))
}

// A lifter is the state of one call of Polys.
type lifter struct {
	domain Domain
	// The monomials in the numbers are in basis if the conjugates tell their coordinates
	// apart. If lattice reduction must, they are in monomials, and basis has only 1.
	basis, monomials [][]uint32
	vars             int
	at               Point
	first            []modpoly.Poly
	image            Image
	accept           func([]exact.Poly) (bool, error)

	tables []table
	// A wrong image spoils every reconstruction that uses it, so beside all the
	// primes a window of the recent ones is kept, which leaves it behind.
	all, recent         window
	mismatched, skipped int
	rejected            []exact.Poly
	repeats             int
}

// nextBatch returns more points the more have been used, so that large
// coefficients need few attempts at reconstruction and keep every core busy.
func (l *lifter) nextBatch(next func() (Point, bool)) []Point {
	var batch []Point
	for len(l.tables) < maxPrimes && len(batch) <= len(l.tables)/4 {
		p, ok := next()
		if !ok {
			break
		}
		if p.Field.P != l.at.Field.P {
			batch = append(batch, p)
		}
	}
	return batch
}

// gather adds the table of each lucky prime in the batch.
func (l *lifter) gather(ctx context.Context, batch []Point) error {
	errs := make([]error, len(batch))
	tables := make([]table, len(batch))
	parallel.ForEachIdx(batch, func(i int, p *Point) { tables[i], errs[i] = l.tabulate(ctx, *p) })
	for i, err := range errs {
		switch {
		case err == nil:
			l.tables, l.skipped = append(l.tables, tables[i]), 0
		case errors.Is(err, errMismatch), errors.Is(err, errTooLarge):
			l.mismatched++
		case errors.Is(err, ErrUnlucky):
			l.skipped++
		default:
			return err
		}
		if l.mismatched > len(l.tables)+patience || l.skipped > maxSkips {
			return err
		}
	}
	return ctx.Err()
}

// tabulate finds all the coefficients modulo the prime of p.
func (l *lifter) tabulate(ctx context.Context, p Point) (table, error) {
	o, err := newOracle(l, p)
	if err != nil {
		return table{}, err
	}
	var fractions []fraction
	if len(l.tables) > 0 && l.domain.Params > 0 {
		fractions, err = reuseTerms(ctx, o, l.tables[len(l.tables)-1])
	}
	if fractions == nil && err == nil {
		fractions, err = interpolate(ctx, o)
	}
	t := table{field: p.Field, slots: o.slots, fractions: fractions}
	for _, m := range l.monomials {
		t.monomials = append(t.monomials, monomialAt(p.Field, m, p.Numbers))
	}
	return t, err
}

// conclude tries to reconstruct the result from the tables so far.
func (l *lifter) conclude(ctx context.Context) (result []exact.Poly, done bool, err error) {
	if 4*l.recent.from < len(l.tables) && len(l.tables) > 1 {
		l.recent = window{from: (len(l.tables) + 1) / 2}
	}
	candidate, ok := l.reconstruct(ctx, &l.all)
	if !ok && l.recent.from > 0 && len(l.tables)-l.recent.from > 1 {
		candidate, ok = l.reconstruct(ctx, &l.recent)
	}
	if !ok {
		return nil, false, ctx.Err()
	}
	if l.rejected != nil && slices.EqualFunc(candidate, l.rejected, exact.Poly.Equal) {
		if l.repeats++; l.repeats >= confirmations {
			return nil, false, fmt.Errorf("%w: %d primes agree on a result that fails its check", ErrUnlucky, len(l.tables))
		}
		return nil, false, nil
	}
	if l.specialisesToFirst(candidate) {
		if ok, err := l.accept(candidate); err != nil {
			return nil, false, err
		} else if ok {
			return candidate, true, nil
		}
	}
	l.rejected, l.repeats = candidate, 0
	return nil, false, nil
}

func (l *lifter) specialisesToFirst(candidate []exact.Poly) bool {
	r := modpoly.Ring{Field: l.at.Field, Vars: l.vars}
	return slices.EqualFunc(candidate, l.first, func(f exact.Poly, want modpoly.Poly) bool {
		got, ok := l.at.Poly(r, f)
		// Sorting again allows for images in an elimination order.
		return ok && got.Len() == want.Len() && r.Sub(got, r.FromTerms(want.Coeffs, want.Exps)).IsZero()
	})
}
