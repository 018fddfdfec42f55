package implicit

// Let a matrix act on d coordinates as a field of degree d does on itself. The
// elements of norm 1 are a torus that is not diagonal mod p, and its orbits are the
// level sets of the norm, a form of degree d. A set that this torus keeps has short
// equations once the norm is a variable, though they are dense in the coordinates.
//
// The norm is a flat map, whose fibres away from 0 are geometrically integral. So
// putting it back into a prime ideal that does not hold that variable gives a prime.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/cache"
)

// maxNormTerms bounds the monomials that a norm may have.
const maxNormTerms = 1 << 17

// A Recurrence is 2d - 1 affine functions ℓ, ℓA, ℓA², ..., which obey a linear
// recurrence with an irreducible polynomial of degree d.
type Recurrence []modpoly.Poly

func (r Recurrence) order() int { return (len(r) + 1) / 2 }

// ThroughNorms finds a set's ideal as that of its image under some norms and other
// affine functions, unless that needs more than limit columns. The first d of each
// recurrence and the others must be coordinates on the affine hull, whose equations
// are given, and no recurrence may vanish on the set.
func ThroughNorms(ctx context.Context, c *cache.Cache, set Set, hull []modpoly.Poly, recurrences []Recurrence, others []modpoly.Poly, limit int) (ideal Ideal, found bool, err error) {
	r, dimension := set.Ring, set.Dimension
	functions, err := groebner.NormalForms(ctx, r, hull, others)
	if err != nil {
		return Ideal{}, false, err
	}
	for _, recurrence := range recurrences {
		if recurrence, err = groebner.NormalForms(ctx, r, hull, recurrence); err != nil {
			return Ideal{}, false, err
		}
		norm, small := recurrence.norm(ctx, r)
		if !small {
			return Ideal{}, false, ctx.Err()
		}
		functions, dimension = append(functions, norm), dimension-(recurrence.order()-1)
	}
	in := NewInterpolation(set.image(functions, dimension), c)
	if found, err = in.Finish(ctx, limit, Whole); !found || !Affordable(in.kernel.Basis, functions) {
		return Ideal{}, false, err
	}
	ideal, err = restore(ctx, r, hull, in.kernel.Basis, functions)
	return ideal, err == nil, err
}

// norm returns the determinant of the Hankel matrix, which is a multiple of the
// norm, unless it may have too many terms. It expands the minors of the first rows
// along their last, as dense forms in the variables that occur and the constant 1.
func (rec Recurrence) norm(ctx context.Context, r modpoly.Ring) (modpoly.Poly, bool) {
	order, forms := rec.order(), r.HomogenizeAll(rec)
	variables := modideal.Variables(r.Projective(), forms...)
	if MonomialsUpTo(order, len(variables)-1) > maxNormTerms {
		return modpoly.Poly{}, false
	}
	monomials, minors := [][]uint32{make([]uint32, r.Vars+1)}, map[uint][]uint32{0: {1}}
	for row := 0; row < order && ctx.Err() == nil; row++ {
		var products [][]int
		monomials, products = raiseMonomials(monomials, variables)
		wider := map[uint][]uint32{}
		for columns, minor := range minors {
			for column := range order {
				if columns>>column&1 == 1 {
					continue
				}
				entry, with := forms[row+column], columns|1<<column
				if bits.OnesCount(columns>>column)%2 == 1 {
					entry = r.Scale(entry, r.Field.Neg(1))
				}
				if wider[with] == nil {
					wider[with] = make([]uint32, len(monomials))
				}
				addProduct(r.Field, wider[with], minor, entry, products)
			}
		}
		minors = wider
	}
	if ctx.Err() != nil {
		return modpoly.Poly{}, false
	}
	return r.DehomogenizeAll([]modpoly.Poly{{Coeffs: minors[1<<order-1], Exps: slices.Concat(monomials...)}})[0], true
}

// raiseMonomials multiplies monomials by some variables. For each of those, it gives
// the positions of its products.
func raiseMonomials(monomials [][]uint32, variables []int) (raised [][]uint32, products [][]int) {
	positions := map[exact.Monomial]int{}
	products = make([][]int, len(monomials[0]))
	for _, v := range variables {
		for _, m := range monomials {
			m = slices.Clone(m)
			m[v]++
			key := exact.NewMonomial(m)
			if _, known := positions[key]; !known {
				positions[key], raised = len(raised), append(raised, m)
			}
			products[v] = append(products[v], positions[key])
		}
	}
	return raised, products
}

// addProduct adds a dense form times a linear one to sum.
func addProduct(f modular.Field, sum, form []uint32, linear modpoly.Poly, products [][]int) {
	for k, c := range linear.Coeffs {
		for i, at := range products[slices.Index(linear.Exp(k), 1)] {
			sum[at] = f.Add(sum[at], f.Mul(c, form[i]))
		}
	}
}
