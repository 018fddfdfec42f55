// Package sampled finds the invariants up to a degree of a system with any polynomial
// flows and resets.
//
// Runs are made mod p, with flows solved as power series. Every invariant vanishes on
// them, so the relations among the monomials' values hold all invariants of that degree,
// and perhaps more. They are lifted, and put to the exact proof of package claim. If that
// fails it gives a path, along which more is sampled. Once it succeeds none is missing,
// since a rank mod p is at most the true rank.
//
// A run mod p seldom meets an equation. Such a guard is passed by all the points at
// which it meets the zeros of the relations so far, and then equations may be missing.
package sampled

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/claim"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

const (
	// Unless a degree is asked for, it rises to topDegree or until risingWork is spent.
	// The linear equations, which are the most wanted, have linearWork.
	topDegree              = 12
	linearWork, risingWork = 4_000_000_000, 800_000_000
	// A proof may take shortProofWork. When a degree is asked for, spareDegrees more are tried
	// for one, and then it may take askedWork, as may each use of the guards.
	shortProofWork, spareDegrees, askedWork = 300_000_000, 4, 20_000_000_000
	// attempts is how many primes are tried at one degree.
	attempts = 4
)

// errUnproved says that the relations hold on all that was sampled, but were not proved.
var errUnproved = fmt.Errorf("%w: the equations that were sampled could not be proved", exact.ErrTooLarge)

// Invariants are proved equations, by location.
type Invariants struct {
	Equations [][]exact.Poly
	// Needed are further equations that the proofs took, of any degree. With them the invariant is inductive.
	Needed [][]exact.Poly
	// Divisors are functions of the parameters. The equations hold where none is zero.
	Divisors []exact.Scalar
	// Degree is the highest up to which Equations generate every invariant, if there are no guards.
	Degree int
	// Whole is set if they generate those of every higher degree too.
	Whole bool
}

// A search raises the degree.
type search struct {
	Invariants
	model *model
	// sought is the degree at hand, and proofWork what a proof of its equations may take.
	sought    int
	proofWork int64
	// quantities are the conserved ones so far.
	quantities []exact.Poly
	// divided has what the proofs have divided by, which counts once one of them has used an equality guard.
	divided   []exact.Scalar
	usedGuard bool
}

// Find returns the invariants up to a degree, or, if that is 0, as far as a fixed amount of
// work allows. Known are invariants that are already proved. With an error, which is that
// of ctx or wraps [exact.ErrTooLarge] if the degree asked for is out of reach, it returns what it had.
func Find(ctx context.Context, s *system.System, known [][]exact.Poly, degree int) (Invariants, error) {
	defer trace.Phase(ctx, "sampling")()
	f := &search{model: newModel(s), proofWork: shortProofWork, Invariants: Invariants{Equations: make([][]exact.Poly, len(s.Locations)), Needed: make([][]exact.Poly, len(s.Locations))}}
	for q, equations := range known {
		f.Equations[q], f.usedGuard = slices.Clone(equations), s.Guarded()
	}
	if degree > 0 {
		return f.upTo(ctx, degree)
	}
	work, rising := budget.New(linearWork), budget.New(risingWork)
	for f.sought = 1; f.sought <= topDegree && !f.Whole; f.sought, work = f.sought+1, rising {
		switch err := f.raise(ctx, work); {
		case ctx.Err() != nil:
			return f.Invariants, ctx.Err()
		case err == nil || errors.Is(err, errUnproved):
		case errors.Is(err, exact.ErrTooLarge):
			trace.Route(ctx, "last degree", "degree %d is %v", f.sought, err)
			return f.Invariants, nil
		default:
			return f.Invariants, err
		}
	}
	return f.Invariants, nil
}

// upTo finds the equations up to a degree. If their proof is long, those of a higher degree
// may make it short, so a few more are tried before it is given all the work that it may have.
func (f *search) upTo(ctx context.Context, degree int) (found Invariants, err error) {
	for f.sought = 1; f.sought <= degree && !f.Whole && (err == nil || errors.Is(err, errUnproved)); f.sought++ {
		err = f.raise(ctx, budget.New(budget.Unlimited))
	}
	if errors.Is(err, errUnproved) {
		for spare := budget.New(linearWork); f.sought <= degree+spareDegrees && errors.Is(err, errUnproved); f.sought++ {
			err = f.raise(ctx, spare)
		}
		if f.sought, f.proofWork = degree, askedWork; errors.Is(err, exact.ErrTooLarge) {
			err = f.raise(ctx, budget.New(budget.Unlimited))
		}
	}
	for q, equations := range f.Equations {
		f.Equations[q] = slices.DeleteFunc(equations, func(g exact.Poly) bool { return g.Degree() > degree })
	}
	f.Degree = min(f.Degree, degree)
	return f.Invariants, cmp.Or(ctx.Err(), err)
}

// raise finds the equations of the degree sought.
func (f *search) raise(ctx context.Context, b *budget.Budget) error {
	trace.Degree(ctx, f.sought)
	// Sampling finds whatever this short cut misses, so one point is tried.
	for point := range f.model.Domain.Points(ctx, 0) {
		if err := f.conserve(ctx, b.Half().AtMost(askedWork), point); err != nil && !errors.Is(err, exact.ErrTooLarge) && !errors.Is(err, lift.ErrUnlucky) {
			return err
		}
		break
	}
	if guarded := f.model; guarded.Guarded() {
		err := f.sample(ctx, b.Half().AtMost(askedWork))
		if !errors.Is(err, exact.ErrTooLarge) {
			return err
		}
		trace.Route(ctx, "without guards", "with them, degree %d is %v", f.sought, err)
		// A higher degree may bring a proof, but it will cost no less.
		if f.model = guarded.unguarded(); errors.Is(err, errUnproved) {
			defer func() { f.model = guarded }()
		}
	}
	return f.sample(ctx, b)
}

func eliminationWork(columns float64) float64 { return entryWork * columns * columns * columns / 2 }

// sample finds the equations of the degree sought at one point after another, until it is lucky.
func (f *search) sample(ctx context.Context, b *budget.Budget) (err error) {
	attempt := 0
	for point := range f.model.Domain.Points(ctx, 0) {
		if err = f.sampleAt(ctx, b, point); !errors.Is(err, lift.ErrUnlucky) {
			return err
		}
		if attempt++; attempt == attempts {
			return fmt.Errorf("%w: no prime gave equations that pass the exact check", exact.ErrTooLarge)
		}
	}
	return cmp.Or(ctx.Err(), err)
}

func (f *search) sampleAt(ctx context.Context, b *budget.Budget, point lift.Point) error {
	all, work, top := make([]*columns, len(f.Equations)), 0.0, 0
	for q := range all {
		basis, err := f.multiples(ctx, b, point, f.Equations[q])
		if err != nil {
			return err
		}
		monomials, err := standard(f.model.bound[q], f.sought, basis)
		if err != nil {
			return err
		}
		if work += eliminationWork(float64(len(monomials))) + stepWork*float64(len(monomials)); !b.Affords(work) {
			return budget.ErrSpent
		}
		all[q] = newColumns(f.model.Vars, monomials)
		for _, m := range monomials {
			top += m.Degree() / f.sought
		}
	}
	e := newExplorer(newMachine(f.model, b, point, slices.Clone(f.Equations), all))
	err := f.settle(ctx, e)
	if errors.Is(err, errUnproved) {
		trace.Route(ctx, "inductive equations", "those of degree %d that hold on the runs could not be proved", f.sought)
		e.widened, e.budget = true, b.Half().AtMost(f.proofWork)
		// Some of the relations that are given up may be true.
		if err = f.settle(ctx, e); err == nil && !f.model.Guarded() || errors.Is(err, exact.ErrTooLarge) {
			return errUnproved
		}
	}
	if err == nil {
		f.Degree, f.Whole = f.sought, f.lastDegree(top)
	}
	return err
}

// lastDegree reports whether no equation past the degree sought, D, can be new, given how many
// monomials of that degree are standard. With none, every polynomial reduces below it. With
// at most D there are no more in any higher degree, by Macaulay's bound, so the states lie on a curve
// of degree at most D. If they are one orbit of a flow, their closure is irreducible, and by the
// bound of Gruson, Lazarsfeld and Peskine its ideal is generated up to that degree.
func (f *search) lastDegree(standard int) bool {
	m := f.model
	orbit := len(m.Locations) == 1 && len(m.Edges) == 0 && len(m.Locations[0].Inputs) == 0 && len(m.Starts) == 1 &&
		m.Starts[0].Dimension == 0 && len(m.Starts[0].Basis) == m.Vars && system.Map(m.Starts[0].Basis).Degree() == 1
	return standard == 0 || orbit && standard <= f.sought
}

// errSampleMore restarts a lifting whose relations have turned out to be false.
var errSampleMore = errors.New("a run breaks the relations")

// settle samples until the relations are proved, and adds them to the equations.
func (f *search) settle(ctx context.Context, e *explorer) error {
	for {
		if err := e.explore(ctx); err != nil {
			return err
		}
		relations, err := e.allRelations(ctx)
		if err != nil || len(slices.Concat(relations...)) == 0 {
			return err
		}
		_, err = e.lift(ctx, relations, func(lifted [][]exact.Poly) (bool, error) {
			failure, err := f.prove(ctx, e.budget.Half().AtMost(f.proofWork), lifted)
			if errors.Is(err, exact.ErrTooLarge) {
				return false, errUnproved
			} else if failure == nil {
				return err == nil, err
			}
			switch novel, err := e.follow(ctx, failure); {
			case err != nil:
				return false, err
			case novel:
				trace.Route(ctx, "failed proof", "a relation fails after %d moves, which are sampled", len(failure.Moves))
				return false, errSampleMore
			case f.model.Guarded():
				return false, errUnproved
			}
			return false, nil
		})
		if !errors.Is(err, errSampleMore) {
			return err
		}
	}
}

// prove adds some equations to those of their locations, unless their proof fails.
func (f *search) prove(ctx context.Context, b *budget.Budget, equations [][]exact.Poly) (*claim.Failure, error) {
	known := make([][]exact.Poly, len(equations))
	for q := range known {
		known[q] = slices.Concat(f.Equations[q], f.Needed[q])
	}
	proof := claim.NewSearch(f.model.System, known)
	claims := make([][]exact.Poly, len(equations))
	for q := range claims {
		for _, g := range equations[q] {
			claims[q] = append(claims[q], exact.Primitive(g))
		}
		proof.Claim(q, claims[q]...)
	}
	if failure, err := proof.Next(ctx, b); failure != nil || err != nil {
		return failure, err
	}
	for q, needed := range proof.Needed() {
		f.Equations[q], f.Needed[q] = slices.Concat(f.Equations[q], claims[q]), slices.Concat(f.Needed[q], needed)
	}
	divisors, matter := proof.Divisors()
	if f.divided, f.usedGuard = append(f.divided, divisors...), f.usedGuard || matter; f.usedGuard {
		f.Divisors = f.divided
	}
	return nil, nil
}
