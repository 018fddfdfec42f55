package spectrum

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// maxElementBits limits the size of the eigenvalues of an element.
const maxElementBits = 1 << 14

// A part is a subtorus in characteristic zero.
type part interface {
	reduce(ctx context.Context, r *reduction) (subtorus, error)
}

// A subtorus is a part modulo a prime.
type subtorus interface {
	// tangents spans the Lie algebra.
	tangents() []point
	// sample multiplies x by a random point.
	sample(random *rand.Rand, x point)
	// element multiplies x by the image of a point of small height.
	element(attempt int, x point) error
	// cocharacters spans the weights on the given roots.
	cocharacters(roots []root) [][]*big.Int
}

// A point has a residue modulo each factor.
type point []modunivariate.Poly

// reduction is the factors of one polynomial modulo a prime.
type reduction struct {
	ring    modunivariate.Ring
	factors []modunivariate.Poly // monic and coprime
	shared  *splitting           // of all the factors, if roots must be matched between polynomials
}

// multiply multiplies x by value modulo one factor.
func (r *reduction) multiply(x point, factor int, value modunivariate.Poly) {
	x[factor] = r.ring.MulMod(x[factor], value, r.factors[factor])
}

// reduce returns the factors modulo a prime, and their product.
func (a analysis) reduce(kind Kind, ring modunivariate.Ring) (*reduction, modunivariate.Poly, error) {
	r, product := &reduction{ring: ring}, modunivariate.Poly{1}
	for _, f := range a.factors {
		image := ring.Monic(ring.FromBig(f))
		if len(image) < len(f) || kind == Multiplicative && image[0] == 0 {
			return nil, nil, fmt.Errorf("%w: an eigenvalue is not a unit modulo %d", ErrBadPrime, ring.Field.P)
		}
		r.factors, product = append(r.factors, image), ring.Mul(product, image)
	}
	if len(product) > int(ring.Field.P) || !ring.IsSquarefree(product) {
		return nil, nil, fmt.Errorf("%w: two eigenvalues meet modulo %d", ErrBadPrime, ring.Field.P)
	}
	return r, product, nil
}

func (a analysis) subtori(ctx context.Context, r *reduction) ([]subtorus, error) {
	subtori := make([]subtorus, len(a.parts))
	for i, p := range a.parts {
		var err error
		if subtori[i], err = p.reduce(ctx, r); err != nil {
			return nil, err
		}
	}
	return subtori, nil
}

// Torus is a subgroup of the units of F_p[x]/h. It is safe for concurrent use.
type Torus struct {
	*reduction
	h       modunivariate.Poly
	subtori []subtorus
	basis   [][]modunivariate.Poly // basis[j][k] is x^k modulo factor j, and zero modulo the others
	lie     []modunivariate.Poly
	// canonical, if set, is the same torus in a form whose elements do not depend
	// on the order of the factors, which changes with the parameters.
	canonical func() (*Torus, error)
}

// Torus returns the projection of the torus to the roots of h, a monic divisor
// of the squarefree part of the polynomials modulo a large prime. A point is the
// polynomial modulo h that takes each eigenvalue to the point's coordinate
// there. The error wraps ErrBadPrime if another prime would do better.
func (s *Spectrum) Torus(ctx context.Context, f modular.Field, h modunivariate.Poly) (*Torus, error) {
	ring := modunivariate.Ring{Field: f}
	r, product, err := s.analyses[0].reduce(s.kind, ring)
	if err != nil {
		return nil, err
	}
	if len(h) == 0 || len(ring.Mod(product, h)) > 0 {
		return nil, fmt.Errorf("%w: the roots asked for are not all eigenvalues modulo %d", ErrBadPrime, f.P)
	}
	if len(s.analyses) > 1 {
		return s.join(ctx, r, product, h)
	}
	return s.analyses[0].torus(ctx, r, h)
}

func (a analysis) torus(ctx context.Context, r *reduction, h modunivariate.Poly) (*Torus, error) {
	subtori, err := a.subtori(ctx, r)
	if err != nil {
		return nil, err
	}
	return newTorus(ctx, r, h, subtori)
}

func newTorus(ctx context.Context, r *reduction, h modunivariate.Poly, subtori []subtorus) (*Torus, error) {
	t := &Torus{reduction: r, h: h, subtori: subtori}
	t.findBasis()
	return t, t.findLie(ctx)
}

// all lists the indices of the factors.
func (r *reduction) all() []int {
	indices := make([]int, len(r.factors))
	for i := range indices {
		indices[i] = i
	}
	return indices
}

func cocharacters(subtori []subtorus, roots []root) [][]*big.Int {
	var rows [][]*big.Int
	for _, s := range subtori {
		rows = append(rows, s.cocharacters(roots)...)
	}
	return rows
}

// findBasis tabulates Chinese remaindering from the factors to h.
func (t *Torus) findBasis() {
	t.basis = make([][]modunivariate.Poly, len(t.factors))
	for j, f := range t.factors {
		common := t.ring.GCD(t.h, f)
		if len(common) == 1 {
			continue
		}
		cofactor := t.ring.Div(t.h, common)
		inverse, _ := t.ring.InvMod(cofactor, common) // h is squarefree.
		t.basis[j] = []modunivariate.Poly{t.ring.Mul(cofactor, inverse)}
		for k := range len(f) - 2 {
			t.basis[j] = append(t.basis[j], t.ring.MulMod(t.basis[j][k], modunivariate.Poly{0, 1}, t.h))
		}
	}
}

// assemble returns all the coefficients modulo h of the polynomial that x stands for.
func (t *Torus) assemble(x point) []uint32 {
	sum := make([]uint32, len(t.h)-1)
	for j, residue := range x {
		for k, c := range residue[:min(len(residue), len(t.basis[j]))] {
			t.ring.Field.AddMul(sum, t.basis[j][k], c)
		}
	}
	return sum
}

func (t *Torus) findLie(ctx context.Context) error {
	span := modlinalg.NewSpan(t.ring.Field, len(t.h)-1)
	for _, s := range t.subtori {
		for _, x := range s.tangents() {
			if err := ctx.Err(); err != nil {
				return err
			}
			if tangent := t.assemble(x); span.Add(tangent) {
				t.lie = append(t.lie, modunivariate.Trim(tangent))
			}
		}
	}
	return nil
}

func (t *Torus) one() point { return slices.Repeat(point{{1}}, len(t.factors)) }

// Lie returns a basis of the Lie algebra, which the caller must not change.
func (t *Torus) Lie() []modunivariate.Poly { return t.lie }

// Sample returns a random point over F_p, with independent coordinates.
func (t *Torus) Sample(random *rand.Rand) modunivariate.Poly {
	x := t.one()
	for _, s := range t.subtori {
		s.sample(random, x)
	}
	return modunivariate.Trim(t.assemble(x))
}

// Element returns the image of a point of small height that depends on the
// attempt, from 0 up, but not on the prime. It is a polynomial in the
// eigenvalues over the field of the matrix: with parameters, one rational
// function of them. Its powers are dense in the torus unless the attempt is
// unlucky. The error wraps exact.ErrTooLarge, or ErrBadPrime if the point has no image.
func (t *Torus) Element(attempt int) (modunivariate.Poly, error) {
	if t.canonical != nil {
		canonical, err := t.canonical()
		if err != nil {
			return nil, err
		}
		return canonical.Element(attempt)
	}
	x := t.one()
	for _, s := range t.subtori {
		if err := s.element(attempt, x); err != nil {
			return nil, err
		}
	}
	return modunivariate.Trim(t.assemble(x)), nil
}

// Weights returns the sorted roots of h and a basis of the cocharacter lattice,
// with a column for each root, or false if not all the roots are in F_p.
func (t *Torus) Weights() (roots []uint32, weights [][]*big.Int, ok bool) {
	var labelled []root
	for j, f := range t.factors {
		for _, value := range t.ring.Roots(t.ring.GCD(t.h, f)) {
			labelled = append(labelled, root{j, modunivariate.Trim([]uint32{value})})
		}
	}
	if len(labelled) < len(t.h)-1 {
		return nil, nil, false
	}
	slices.SortFunc(labelled, func(a, b root) int { return slices.Compare(a.value, b.value) })
	for _, r := range labelled {
		roots = append(roots, t.ring.Eval(r.value, 0))
	}
	weights, err := lattice.Saturate(context.Background(), cocharacters(t.subtori, labelled))
	return roots, weights, err == nil
}

// spread turns rows of weights into rows for n roots. The column function gives
// the column of a root and the sign of its weight, which may be 0.
func spread(rows [][]*big.Int, roots []root, column func(root) (int, int)) [][]*big.Int {
	spread := make([][]*big.Int, len(rows))
	for k := range spread {
		spread[k] = intpoly.Zeros(len(roots))
	}
	for i, r := range roots {
		if j, sign := column(r); sign != 0 {
			for k, row := range rows {
				spread[k][i].Mul(row[j], big.NewInt(int64(sign)))
			}
		}
	}
	return spread
}

// checkSize refuses a product of numbers of the given bits to the given powers
// if it is too large.
func checkSize(exponents []*big.Int, bits int) error {
	total := new(big.Int)
	for _, e := range exponents {
		total.Add(total, new(big.Int).Abs(e))
	}
	if total.Mul(total, big.NewInt(int64(bits))).Cmp(big.NewInt(maxElementBits)) > 0 {
		return fmt.Errorf("%w: the entries of a dense element have about %v bits each, and the limit is %d", exact.ErrTooLarge, total, maxElementBits)
	}
	return nil
}

// column returns one entry of each row.
func column(rows [][]*big.Int, j int) []*big.Int {
	entries := make([]*big.Int, len(rows))
	for k, row := range rows {
		entries[k] = row[j]
	}
	return entries
}

// errNoImage is for an element that is not a unit modulo the prime.
var errNoImage = fmt.Errorf("%w: it divides an eigenvalue of the element", ErrBadPrime)
