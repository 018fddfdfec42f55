package modunivariate

// Factorisation follows Cantor and Zassenhaus. The irreducible polynomials
// whose degree divides d are the factors of x^(p^d) - x, so greatest common
// divisors sort the factors by degree. Modulo a product of factors of degree
// d, the trace a + a^p + ... + a^(p^(d-1)) of a random a is an independent
// random element of F_p at each factor, and its quadratic character splits
// them. The p-th power is linear, so it is tabulated once.

import (
	"cmp"
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
)

// degreesPerGCD is how many degrees share one greatest common divisor, which
// costs several multiplications and is usually trivial.
const degreesPerGCD = 8

// Frobenius is the map from a to a^p modulo a fixed polynomial.
type Frobenius struct {
	ring   Ring
	images []Poly // of 1, x, x^2, ...
}

// Frobenius tabulates the p-th power modulo m, of positive degree.
func (r Ring) Frobenius(ctx context.Context, m Poly) (Frobenius, error) {
	images := make([]Poly, len(m)-1)
	images[0] = Poly{1}
	if len(images) > 1 {
		images[1] = r.PowMod(Poly{0, 1}, uint64(r.Field.P), m)
	}
	for i := 2; i < len(images); i++ {
		if err := ctx.Err(); err != nil {
			return Frobenius{}, err
		}
		images[i] = r.MulMod(images[i-1], images[1], m)
	}
	return Frobenius{r, images}, nil
}

// Apply returns a^p, for an a of lower degree than the modulus.
func (f Frobenius) Apply(a Poly) Poly {
	power := make(Poly, len(f.images))
	for i, c := range a {
		f.ring.Field.AddMul(power[:len(f.images[i])], f.images[i], c)
	}
	return Trim(power)
}

// layer is the product of all the irreducible factors of one degree.
type layer struct {
	degree  int
	product Poly
}

// layers sorts the factors of a squarefree a by rising degree.
func (r Ring) layers(ctx context.Context, a Poly) ([]layer, Frobenius, error) {
	rest := r.Monic(a)
	if len(rest) < 2 {
		return nil, Frobenius{}, nil
	}
	frobenius, err := r.Frobenius(ctx, rest)
	if err != nil {
		return nil, frobenius, err
	}
	var found []layer
	x := Poly{0, 1}
	power := x
	for done := 0; 2*(done+1) < len(rest); {
		if err := ctx.Err(); err != nil {
			return nil, frobenius, err
		}
		var batch []layer
		product := Poly{1}
		for ; len(batch) < degreesPerGCD && 2*(done+1) < len(rest); done++ {
			power = frobenius.Apply(power)
			multiple := r.Mod(r.Sub(power, x), rest)
			batch = append(batch, layer{done + 1, multiple})
			product = r.MulMod(product, multiple, rest)
		}
		common := r.GCD(rest, product)
		rest = r.Div(rest, common)
		found = append(found, r.separate(common, batch)...)
	}
	if len(rest) > 1 {
		found = append(found, layer{len(rest) - 1, rest})
	}
	return found, frobenius, nil
}

// separate shares the factors of a among multiples of their layers.
func (r Ring) separate(a Poly, multiples []layer) []layer {
	var found []layer
	for _, multiple := range multiples {
		if len(a) == 1 {
			break
		}
		if common := r.GCD(multiple.product, a); len(common) > 1 {
			found = append(found, layer{multiple.degree, common})
			a = r.Div(a, common)
		}
	}
	return found
}

// Pattern returns the rising degrees of the irreducible factors of a squarefree a.
func (r Ring) Pattern(ctx context.Context, a Poly) ([]int, error) {
	layers, _, err := r.layers(ctx, a)
	var degrees []int
	for _, l := range layers {
		degrees = append(degrees, slices.Repeat([]int{l.degree}, (len(l.product)-1)/l.degree)...)
	}
	return degrees, err
}

// Factor returns the monic irreducible factors of a squarefree a, by rising
// degree and then by coefficients.
func (r Ring) Factor(ctx context.Context, a Poly) ([]Poly, error) {
	layers, frobenius, err := r.layers(ctx, a)
	if err != nil {
		return nil, err
	}
	var factors []Poly
	for _, l := range layers {
		factors = append(factors, r.split(ctx, l, frobenius)...)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	slices.SortFunc(factors, func(a, b Poly) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), slices.Compare(a, b))
	})
	return factors, nil
}

// split factors a layer, or some of it if ctx ends. The modulus of frobenius
// is a multiple of the layer; linear factors do not need it.
func (r Ring) split(ctx context.Context, l layer, frobenius Frobenius) []Poly {
	random := rand.New(rand.NewPCG(uint64(r.Field.P), uint64(l.degree)))
	var factors []Poly
	for pending := []Poly{l.product}; len(pending) > 0 && ctx.Err() == nil; {
		a := pending[len(pending)-1]
		if len(a)-1 == l.degree {
			factors, pending = append(factors, a), pending[:len(pending)-1]
			continue
		}
		character := r.PowMod(r.randomTrace(random, a, l.degree, frobenius), uint64(r.Field.P/2), a)
		if part := r.GCD(a, r.Sub(character, Poly{1})); len(part) > 1 && len(part) < len(a) {
			pending = append(pending[:len(pending)-1], part, r.Div(a, part))
		}
	}
	return factors
}

// randomTrace returns a polynomial that is a random constant modulo each
// factor of a, all of which have the given degree.
func (r Ring) randomTrace(random *rand.Rand, a Poly, degree int, frobenius Frobenius) Poly {
	if degree == 1 {
		return Poly{random.Uint32N(r.Field.P), 1}
	}
	conjugate := make(Poly, len(a)-1)
	for i := range conjugate {
		conjugate[i] = random.Uint32N(r.Field.P)
	}
	trace := Trim(conjugate)
	for range degree - 1 {
		conjugate = frobenius.Apply(conjugate)
		trace = r.Add(trace, conjugate)
	}
	return trace
}

// Roots returns the distinct roots in F_p of a nonzero a, sorted.
func (r Ring) Roots(a Poly) []uint32 {
	linear := r.Monic(a)
	if len(linear) > 2 {
		x := Poly{0, 1}
		linear = r.GCD(linear, r.Sub(r.PowMod(x, uint64(r.Field.P), linear), x))
	}
	if len(linear) < 2 {
		return nil
	}
	var roots []uint32
	for _, factor := range r.split(context.Background(), layer{1, linear}, Frobenius{}) {
		roots = append(roots, r.Field.Neg(factor[0]))
	}
	slices.Sort(roots)
	return roots
}

// DivisorDegrees returns, as a set of bits, the degrees of the divisors of a
// polynomial whose irreducible factors have the given degrees.
func DivisorDegrees(pattern []int) *big.Int {
	sums, shifted := big.NewInt(1), new(big.Int)
	for _, degree := range pattern {
		sums.Or(sums, shifted.Lsh(sums, uint(degree)))
	}
	return sums
}
