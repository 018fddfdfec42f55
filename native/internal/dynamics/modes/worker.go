package modes

import (
	"context"
	"errors"
	"fmt"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// maxWork bounds the terms that one analysis forms, those in coefficients included.
// It is about two seconds, where a plant of five variables takes a hundredth of it.
const maxWork = 1 << 21

// ErrUnsuited is wrapped by the error for a system that this package cannot answer.
var ErrUnsuited = errors.New("the modes give no answer")

// A worker does exact algebra on one system, within a budget. Nearly every step can be
// interrupted, so a failure unwinds by a panic of type failure, which attempt recovers.
type worker struct {
	// ctx is kept here because a worker lives for one call.
	ctx    context.Context
	system *system.System
	space  *system.Space
	work   int
	// tower is the system's, followed by the roots.
	tower *exact.Tower
	roots []root
	// flows has the analysis of each flow that has been met.
	flows map[int]*action
}

type failure struct{ error }

// attempt runs f, and returns the error that ended it early, if any.
func attempt(f func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			err = r.error
		default:
			panic(r)
		}
	}()
	f()
	return nil
}

func check(err error) {
	if errors.Is(err, exact.ErrTooLarge) {
		giveUp("%v", err)
	}
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func giveUp(reason string, arguments ...any) {
	panic(failure{fmt.Errorf("%w: %s", ErrUnsuited, fmt.Sprintf(reason, arguments...))})
}

// counted charges for a result.
func (w *worker) counted(f exact.Poly) exact.Poly {
	w.spend(size(f))
	return f
}

func (w *worker) spend(work int) {
	check(w.ctx.Err())
	if w.work += work; w.work > maxWork {
		giveUp("the exact algebra takes too much work")
	}
}

// size grows with the square of a coefficient's length, as the cost of cancelling does.
func size(f exact.Poly) int {
	const unitBits = 1024
	total := 1
	for _, term := range exact.Terms(f) {
		length := 1 + exact.LongBits(term.Coeff)/unitBits
		if !term.Coeff.IsRational() {
			num, den := exact.Parts(term.Coeff)
			length = len(exact.Terms(num)) + len(exact.Terms(den))
		}
		total += length * length
	}
	return total
}

func (w *worker) product(a, b exact.Poly) exact.Poly {
	w.spend(len(exact.Terms(a)) * len(exact.Terms(b)))
	return w.counted(must(exact.Product(w.ctx, a, b)))
}

func (w *worker) substitute(f exact.Poly, images []exact.Poly) exact.Poly {
	return w.counted(must(exact.Substitute(w.ctx, f, images)))
}

func (w *worker) substituteAll(fs, images []exact.Poly) []exact.Poly {
	results := make([]exact.Poly, len(fs))
	for i, f := range fs {
		results[i] = w.substitute(f, images)
	}
	return results
}

var one = exact.Const(exact.Int(1))

func monic(m exact.Monomial) exact.Poly {
	return exact.FromTerms([]exact.Term{{Monomial: m, Coeff: exact.Int(1)}})
}

func variables(count int) []exact.Poly {
	all := make([]exact.Poly, count)
	for v := range all {
		all[v] = exact.Var(v)
	}
	return all
}

func nonZero(f exact.Poly) bool { return !f.IsZero() }
