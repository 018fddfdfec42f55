package realset

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A Point is a real state, at some values of the parameters.
type Point struct {
	// Numbers extends the ring's.
	Numbers            *exact.Tower
	Parameters, Values []exact.Scalar
}

// Value evaluates f. It reports false if a denominator vanishes.
func (p Point) Value(ctx context.Context, f exact.Poly) (exact.Scalar, bool) {
	f, defined := Specialise(f, p.Parameters)
	images := make([]exact.Poly, len(p.Values))
	for v, value := range p.Values {
		images[v] = exact.Const(value)
	}
	f, err := exact.Substitute(ctx, f, images)
	value, constant := exact.Constant(f)
	return value, defined && err == nil && constant
}

// ErrNotListed reports that the points of a slice are too many, or of too high a degree.
var ErrNotListed = errors.New("the real points could not be listed")

// maxPoints bounds the degree of the points of one prime.
const maxPoints = 32

// Points returns those of the set on one prime of a slice, given by its Gröbner basis.
//
// The quotient by such a prime is a field. Almost any linear form t generates it, so each
// variable is a polynomial in t, and the real points are the real roots of t's minimal polynomial.
func (c Component) Points(ctx context.Context, slice Slice, basis []exact.Poly, factor exact.Factorer) ([]Point, error) {
	random := rand.New(rand.NewPCG(5, 6))
	if len(Component{Ring: c.Ring, Prime: basis}.free(random)) > 0 {
		return nil, ErrNotListed
	}
	minimal, coordinates, err := parametrise(ctx, random, len(c.Ring.Variables), basis)
	if err != nil {
		return nil, err
	}
	roots, err := exact.RealRoots(ctx, minimal)
	if err != nil {
		return nil, err
	}
	var points []Point
	for _, bounds := range roots {
		numbers, root, err := exact.Adjoin(ctx, c.Ring.Numbers, minimal, bounds, factor)
		if errors.Is(err, exact.ErrTooLarge) {
			return points, ErrNotListed
		} else if err != nil {
			return nil, err
		}
		point := Point{Numbers: numbers, Parameters: slice.Parameters}
		for _, coordinate := range coordinates {
			value, _ := Point{Values: []exact.Scalar{root}}.Value(ctx, coordinate)
			point.Values = append(point.Values, value)
		}
		if c.Set.contains(ctx, point) {
			points = append(points, point)
		}
	}
	return points, ctx.Err()
}

// parametrise returns the minimal polynomial of a generator of a field, and each variable in terms of it.
func parametrise(ctx context.Context, random *rand.Rand, variables int, basis []exact.Poly) (minimal exact.Poly, coordinates []exact.Poly, err error) {
	for attempt := range variables + 4 {
		var form exact.Poly
		for v := range variables {
			if attempt >= variables {
				form = form.Add(exact.Scale(exact.Var(v), exact.Int(1+random.Int64N(int64(attempt)*8))))
			} else if v == attempt {
				form = exact.Var(v)
			}
		}
		powers := []exact.Poly{exact.Const(exact.Int(1))}
		for minimal = (exact.Poly{}); minimal.IsZero(); {
			next, err := exact.Reduce(ctx, powers[len(powers)-1].Mul(form), basis)
			if err != nil {
				return minimal, nil, err
			}
			if lower, dependent := combine(powers, next); dependent {
				minimal = exact.FromTerms([]exact.Term{{Monomial: exact.Power(0, len(powers)), Coeff: exact.Int(1)}}).Sub(lower)
			} else if powers = append(powers, next); len(powers) > maxPoints {
				return minimal, nil, ErrNotListed
			}
		}
		for coordinates = nil; len(coordinates) < variables; {
			remainder, err := exact.Reduce(ctx, exact.Var(len(coordinates)), basis)
			if err != nil {
				return minimal, nil, err
			}
			coordinate, dependent := combine(powers, remainder)
			if !dependent {
				break
			}
			coordinates = append(coordinates, coordinate)
		}
		if len(coordinates) == variables {
			return minimal, coordinates, nil
		}
	}
	return minimal, nil, ErrNotListed
}

// combine writes f in terms of independent powers, as a polynomial in variable 0, if it can.
func combine(powers []exact.Poly, f exact.Poly) (exact.Poly, bool) {
	var matrix exact.Matrix
	rows := map[exact.Monomial]int{}
	for column, g := range append(slices.Clip(powers), f) {
		for _, term := range exact.Terms(g) {
			if _, known := rows[term.Monomial]; !known {
				rows[term.Monomial], matrix = len(matrix), append(matrix, make([]exact.Scalar, len(powers)+1))
			}
			matrix[rows[term.Monomial]][column] = term.Coeff
		}
	}
	reduced, pivots := matrix.Echelon()
	if len(pivots) > len(powers) {
		return exact.Poly{}, false
	}
	terms := make([]exact.Term, len(powers))
	for k := range terms {
		terms[k] = exact.Term{Monomial: exact.Power(0, k), Coeff: reduced[k][len(powers)]}
	}
	return exact.FromTerms(terms), true
}

// hasSigns reports whether each polynomial has one of some signs at p.
func (p Point) hasSigns(ctx context.Context, fs []exact.Poly, signs ...int) bool {
	return !slices.ContainsFunc(fs, func(f exact.Poly) bool {
		value, defined := p.Value(ctx, f)
		sign, _ := exact.Sign(value)
		return !defined || !slices.Contains(signs, sign)
	})
}

func (s Set) contains(ctx context.Context, p Point) bool {
	return p.hasSigns(ctx, s.Zero, 0) && p.hasSigns(ctx, s.NonZero, -1, 1) && p.hasSigns(ctx, s.Positive, 1) && p.hasSigns(ctx, s.NonNegative, 0, 1)
}

// DenseAt reports whether a point of the set shows it to be dense in the component. That is so if
// the variety is smooth there and the point is inside the inequalities: the real points round it
// then have the full dimension, also for the values of the parameters round its own.
func (c Component) DenseAt(ctx context.Context, p Point) bool {
	rest, err := c.Set.reduce(ctx, c.Prime)
	if err != nil || slices.ContainsFunc(rest.Zero, func(f exact.Poly) bool { return !f.IsZero() }) ||
		!p.hasSigns(ctx, slices.DeleteFunc(rest.NonNegative, exact.Poly.IsZero), 1) {
		return false
	}
	jacobian := make(exact.Matrix, len(c.Prime))
	for i, f := range c.Prime {
		for v := range c.Ring.Variables {
			slope, _ := p.Value(ctx, exact.Derivative(f, v))
			jacobian[i] = append(jacobian[i], slope)
		}
	}
	_, pivots := jacobian.Echelon()
	return ctx.Err() == nil && len(pivots)+len(c.free(rand.New(rand.NewPCG(0, 0)))) == len(c.Ring.Variables)
}
