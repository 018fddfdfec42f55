package lift

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	parallel "github.com/sourcegraph/conc/iter"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// A slot names one rational function of the parameters: a coordinate, in the
// basis of the tower, of the coefficient of a monomial in one polynomial.
type slot struct {
	poly       int
	monomial   exact.Monomial
	coordinate int
}

// An oracle evaluates the slots modulo one prime, and never asks for the same
// image twice.
type oracle struct {
	*lifter
	field      modular.Field
	start      []uint32 // the first values of the parameters
	rng        *rand.Rand
	conjugates [][]uint32
	separate   modlinalg.Matrix // takes values at the conjugates to coordinates
	slots      []slot           // those seen so far; the coordinates of a coefficient are adjacent
	index      map[slot]int
	known      map[string][]uint32
}

func newOracle(l *lifter, p Point) (*oracle, error) {
	o := &oracle{
		lifter: l, field: p.Field, start: p.Params, rng: rand.New(rand.NewPCG(uint64(p.Field.P), 0x11f7)),
		index: map[slot]int{}, known: map[string][]uint32{},
	}
	if o.conjugates = [][]uint32{p.Numbers}; l.monomials == nil {
		o.conjugates = l.domain.conjugates(p.Field, true)
	}
	ok := len(o.conjugates) > 0
	if ok {
		values := modlinalg.New(len(l.basis), len(l.basis))
		for i, numbers := range o.conjugates {
			for j, m := range l.basis {
				values.Set(i, j, monomialAt(p.Field, m, numbers))
			}
		}
		o.separate, ok = modlinalg.Inverse(p.Field, values)
	}
	if !ok {
		return nil, fmt.Errorf("%w: the numbers do not split modulo %d", ErrUnlucky, p.Field.P)
	}
	return o, nil
}

// values returns the values of all slots seen so far at the parameters x.
func (o *oracle) values(ctx context.Context, x []uint32) ([]uint32, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	key := fmt.Sprint(x)
	values, ok := o.known[key]
	if !ok {
		images, errs := make([][]modpoly.Poly, len(o.conjugates)), make([]error, len(o.conjugates))
		parallel.ForEachIdx(o.conjugates, func(i int, numbers *[]uint32) {
			images[i], errs[i] = o.imageAt(ctx, Point{o.field, x, *numbers})
		})
		for _, err := range errs {
			if err != nil {
				return nil, err
			}
		}
		values = o.coordinates(images)
	}
	o.known[key] = o.pad(values)
	return o.known[key], nil
}

// pad gives the value 0 to the slots that were not seen in an image.
func (o *oracle) pad(values []uint32) []uint32 {
	return append(values, make([]uint32, len(o.slots)-len(values))...)
}

func (o *oracle) imageAt(ctx context.Context, p Point) ([]modpoly.Poly, error) {
	if p.Field.P == o.at.Field.P && slices.Equal(p.Params, o.at.Params) && slices.Equal(p.Numbers, o.at.Numbers) {
		return o.first, nil
	}
	image, err := o.image(ctx, p)
	if err == nil && !slices.EqualFunc(image, o.first, sameLead) {
		err = errMismatch
	}
	return image, err
}

func sameLead(a, b modpoly.Poly) bool {
	if a.IsZero() || b.IsZero() {
		return a.IsZero() == b.IsZero()
	}
	return slices.Equal(a.Exp(0), b.Exp(0))
}

// coordinates turns the images at all the conjugates into values of slots.
func (o *oracle) coordinates(images [][]modpoly.Poly) []uint32 {
	var values []uint32
	for conjugate, image := range images {
		for i, f := range image {
			for t, c := range f.Coeffs {
				first := o.locate(slot{poly: i, monomial: exact.NewMonomial(f.Exp(t))})
				values = o.pad(values)
				for k := range o.basis {
					values[first+k] = o.field.Add(values[first+k], o.field.Mul(c, o.separate.At(k, conjugate)))
				}
			}
		}
	}
	return values
}

// locate returns the position of the first slot of a coefficient.
func (o *oracle) locate(s slot) int {
	first, ok := o.index[s]
	if !ok {
		first = len(o.slots)
		o.index[s] = first
		for s.coordinate = range o.basis {
			o.slots = append(o.slots, s)
		}
	}
	return first
}
