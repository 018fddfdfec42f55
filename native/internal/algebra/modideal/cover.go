package modideal

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// The general step is that of Gianni, Trager and Zacharias. Take a largest
// independent set U, and a basis in an order that eliminates the other
// variables. Let h be the product of its leading coefficients, which are
// polynomials in U. The variety is the union of its part on h = 0, a smaller
// problem, and the closure of the rest, whose ideal J is the saturation by h.
// Away from h = 0 the latter is a flat cover of the space of U, of some degree D.
//
// The primes of J are those of an algebra of dimension D over the field of U.
// If the minimal polynomial of an element is irreducible of degree D, the
// algebra is a field and J is prime. If it has a proper factor, J splits or
// grows. A random linear form is in one of those two cases.

// A cover is the variety of J over the space of the independent variables.
type cover struct {
	ring      modpoly.Ring
	dependent []int
	free      []int
	block     []modpoly.Poly // a basis for the order that eliminates the dependent variables
	poles     []modpoly.Poly // the irreducible factors of h
	basis     []modpoly.Poly // of J
}

func (d *decomposition) visitGeneral(ctx context.Context, basis []modpoly.Poly) error {
	c, err := newCover(ctx, d.ring, basis)
	if err != nil {
		return err
	}
	cuts, err := c.cuts(ctx)
	if err != nil {
		return err
	}
	if len(cuts) == 0 {
		d.primes = append(d.primes, c.basis)
	} else if err := d.branch(ctx, c.basis, cuts); err != nil {
		return err
	}
	if sameIdeal(basis, c.basis) {
		return nil
	}
	return d.branch(ctx, basis, c.poles)
}

func newCover(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly) (*cover, error) {
	c := &cover{ring: r, free: groebner.IndependentSet(r, basis), block: basis, basis: basis}
	c.dependent = complement(r.Vars, c.free)
	if len(c.free) == 0 {
		return c, nil
	}
	order, split := slices.Concat(c.dependent, c.free), len(c.dependent)
	block, err := blockBasis(ctx, r, basis, order, split)
	if err != nil {
		return nil, err
	}
	c.block = r.RenameAll(block, order)
	// Of the elements with the same leading monomial in the dependent variables,
	// or a multiple of it, the first is enough for a basis over the field of U.
	var leads [][]uint32
	for i, f := range block {
		lead := f.Exp(0)[:split]
		if slices.ContainsFunc(leads, func(m []uint32) bool { return modpoly.Divides(m, lead) }) {
			continue
		}
		c.block[len(leads)], leads = c.block[i], append(leads, lead)
		terms := 1
		for terms < f.Len() && slices.Equal(f.Exp(terms)[:split], lead) {
			terms++
		}
		head := modpoly.Poly{Coeffs: f.Coeffs[:terms], Exps: f.Exps[:terms*r.Vars]}
		if err := c.invert(ctx, r.Rename(head, slices.Concat(slices.Repeat([]int{-1}, split), c.free))); err != nil {
			return nil, err
		}
	}
	c.block = c.block[:len(leads)]
	return c, nil
}

// blockBasis renames the variables to come in the given order, and returns a
// basis, by rising leading monomial, for the elimination of the first few. It
// computes with the homogenised ideal, so that no degree is visited twice.
func blockBasis(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly, order []int, eliminate int) ([]modpoly.Poly, error) {
	r.Eliminate = eliminate
	block, err := groebner.Basis(ctx, r.Projective(), r.HomogenizeAll(r.RenameAll(basis, positions(order))))
	block = r.DehomogenizeAll(block)
	slices.SortStableFunc(block, func(f, g modpoly.Poly) int { return r.Compare(f.Exp(0), g.Exp(0)) })
	return block, err
}

// invert saturates by the new factors of a leading coefficient.
func (c *cover) invert(ctx context.Context, coefficient modpoly.Poly) error {
	factors, err := factor.Modular(ctx, c.ring, coefficient)
	for _, f := range factors {
		if err == nil && !slices.ContainsFunc(c.poles, f.Equal) {
			c.poles = append(c.poles, f)
			c.basis, err = Saturate(ctx, c.ring, c.basis, f)
		}
	}
	return err
}

// cuts returns polynomials outside J whose product vanishes on its variety, or
// none if J is prime. It tries the variables first, which keeps things sparse.
func (c *cover) cuts(ctx context.Context) ([]modpoly.Poly, error) {
	rng := rand.New(rand.NewPCG(2, 2))
	for attempt := 0; ; attempt++ {
		degree, prime, err := c.probe(ctx, rng)
		if prime || err != nil {
			return nil, err
		}
		form := c.randomForm(rng)
		if attempt < len(c.dependent) {
			form = c.ring.Var(c.dependent[len(c.dependent)-1-attempt])
		}
		factors, err := c.eliminant(ctx, form)
		if err != nil {
			return nil, err
		}
		images := []modpoly.Poly{form}
		for _, v := range c.free {
			images = append(images, c.ring.Var(v))
		}
		cuts, err := c.ring.SubstituteAll(ctx, factors, images)
		if err != nil || len(cuts) > 1 {
			return cuts, err
		}
		if inside, err := Contains(ctx, c.ring, c.basis, cuts); !inside {
			return cuts, err
		}
		if int(compile(factors[0]).degrees(len(images))[0].exponent) == degree {
			return nil, nil
		}
	}
}

// probe returns the degree of the cover, read from a random fibre. If that fibre
// is the spectrum of a field, the cover is proved prime with no elimination.
func (c *cover) probe(ctx context.Context, rng *rand.Rand) (degree int, prime bool, err error) {
	point := randomPoint(c.ring, rng)
	for slices.ContainsFunc(c.poles, func(f modpoly.Poly) bool { return c.ring.Eval(f, point) == 0 }) {
		point = randomPoint(c.ring, rng)
	}
	small, fibre := restrict(c.ring, c.block, c.dependent, point)
	values, err := valuesOn(ctx, small, fibre, small.Linear(randomPoint(small, rng)))
	u := modunivariate.Ring{Field: c.ring.Field}
	if err != nil || !u.IsSquarefree(values) {
		return len(values) - 1, false, err
	}
	pattern, err := u.Pattern(ctx, values)
	return len(values) - 1, len(pattern) == 1, err
}

func (c *cover) randomForm(rng *rand.Rand) modpoly.Poly {
	coeffs := make([]uint32, c.ring.Vars)
	for _, v := range c.dependent {
		coeffs[v] = c.ring.Field.Random(rng)
	}
	return c.ring.Linear(coeffs)
}

// eliminant returns the irreducible factors of the minimal polynomial of a form
// over the field of U. Their variables are the form and then U.
func (c *cover) eliminant(ctx context.Context, form modpoly.Poly) ([]modpoly.Poly, error) {
	target := modpoly.Ring{Field: c.ring.Field, Vars: 1 + len(c.free)}
	if len(c.free) == 0 {
		values, err := valuesOn(ctx, c.ring, c.basis, form)
		if err != nil {
			return nil, err
		}
		return factor.Modular(ctx, target, target.FromDense(values, 0))
	}
	split := len(c.dependent)
	wide := modpoly.Ring{Field: c.ring.Field, Vars: c.ring.Vars + 1, Eliminate: split}
	to := positions(slices.Concat(c.dependent, []int{c.ring.Vars}, c.free))[:c.ring.Vars]
	gens := append(wide.RenameAll(c.basis, to), wide.Sub(wide.Rename(form, to), wide.Var(split)))
	basis, err := groebner.Basis(ctx, wide, gens)
	if err != nil {
		return nil, err
	}
	// J is unmixed, so its image is a hypersurface, and the least element is all.
	down := slices.Concat(slices.Repeat([]int{-1}, split), complement(target.Vars, nil))
	return factor.Modular(ctx, target, target.Rename(basis[0], down))
}

// positions inverts a permutation.
func positions(order []int) []int {
	inverse := make([]int, len(order))
	for i, v := range order {
		inverse[v] = i
	}
	return inverse
}
