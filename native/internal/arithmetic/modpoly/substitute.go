package modpoly

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// ErrDegree reports a computation that needs a degree of 2^31 or more.
var ErrDegree = fmt.Errorf("%w: a polynomial's degree would exceed 2147483647", exact.ErrTooLarge)

// Substitute returns a with images[v] in place of each variable v. The images
// and the result are in r; a has len(images) variables, in any order.
func (r Ring) Substitute(ctx context.Context, a Poly, images []Poly) (Poly, error) {
	if a.IsZero() {
		return Poly{}, nil
	}
	degrees := make([]float64, len(images))
	for v, image := range images {
		degrees[v] = float64(max(0, image.Degree()))
	}
	terms := make([]int, a.Len())
	for i := range terms {
		terms[i] = i
		total := 0.0
		for v, e := range a.Exp(i) {
			total += float64(e) * degrees[v]
		}
		if total > math.MaxInt32 {
			return Poly{}, ErrDegree
		}
	}
	slices.SortFunc(terms, func(i, j int) int { return slices.Compare(a.Exp(j), a.Exp(i)) })
	image := substitution{r, a, images}.horner(ctx, terms, 0)
	if err := ctx.Err(); err != nil {
		return Poly{}, err
	}
	return image, nil
}

type substitution struct {
	ring   Ring
	source Poly
	images []Poly
}

// horner returns the image of some terms, with the variables before v left out.
// The terms agree in those, and are in falling lexicographic order.
func (s substitution) horner(ctx context.Context, terms []int, v int) Poly {
	exponent := func(term int) uint32 { return s.source.Exps[term*len(s.images)+v] }
	for v < len(s.images) && exponent(terms[0]) == 0 {
		v++
	}
	if v == len(s.images) {
		return s.ring.Const(s.source.Coeffs[terms[0]])
	}
	var sum Poly
	for len(terms) > 0 && ctx.Err() == nil {
		e, next := exponent(terms[0]), uint32(0)
		n, _ := slices.BinarySearchFunc(terms, int64(e)-1, func(term int, lower int64) int {
			return cmp.Compare(lower, int64(exponent(term)))
		})
		if n < len(terms) {
			next = exponent(terms[n])
		}
		sum = s.ring.Add(sum, s.horner(ctx, terms[:n], v+1))
		sum = s.ring.timesPower(ctx, sum, s.images[v], e-next)
		terms = terms[n:]
	}
	return sum
}

// timesPower returns a * b^e. Squaring pays only for a monomial: the powers of
// anything else fill in, and multiplying by b again and again is cheaper.
func (r Ring) timesPower(ctx context.Context, a, b Poly, e uint32) Poly {
	if b.Len() == 1 && e > 0 {
		power := r.Const(r.Field.Pow(b.Coeffs[0], uint64(e)))
		for v, x := range b.Exps {
			power.Exps[v] = x * e
		}
		return r.product(ctx, a, power)
	}
	for ; e > 0 && !a.IsZero(); e-- {
		a = r.product(ctx, a, b)
	}
	return a
}

// Rename returns a with its variable i replaced by r's variable to[i], or by 1
// if to[i] is negative.
func (r Ring) Rename(a Poly, to []int) Poly {
	exps := make([]uint32, a.Len()*r.Vars)
	for i := range a.Coeffs {
		for v, e := range a.Exp(i) {
			if to[v] >= 0 {
				exps[i*r.Vars+to[v]] += e
			}
		}
	}
	return r.FromTerms(a.Coeffs, exps)
}

// Homogenize makes a homogeneous with the last variable of r, which a lacks.
func (r Ring) Homogenize(a Poly) Poly {
	top := a.Degree()
	exps := make([]uint32, 0, a.Len()*r.Vars)
	for i := range a.Coeffs {
		exps = append(append(exps, a.Exp(i)...), uint32(top-degree(a.Exp(i))))
	}
	return r.FromTerms(a.Coeffs, exps)
}
