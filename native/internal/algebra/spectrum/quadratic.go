package spectrum

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// smallSquares bounds the numbers whose squares are taken out of a discriminant,
// which only serves to make elements smaller.
const smallSquares = 32

// quadraticPart is the subtorus of norm one of the quadratics of one field. With
// z a square root of the discriminant, the roots of a*x^2 + b*x + c are
// (-b ± r*z)/2a for a positive integer r, and have opposite weights. The sign
// names a root at every prime, so the weights are found once.
type quadraticPart struct {
	members      []member
	discriminant *big.Int
	radii        []*big.Int   // r, by member
	weights      [][]*big.Int // of the root with +z, by member
}

func newQuadraticPart(ctx context.Context, kind Kind, f *family) (part, error) {
	p := quadraticPart{members: f.members, discriminant: withoutSmallSquares(f.discriminant)}
	offsets := make([]*big.Rat, len(f.members))
	for j, m := range f.members {
		square := intpoly.QuadraticDiscriminant(m.poly)
		p.radii = append(p.radii, square.Sqrt(square.Quo(square, p.discriminant)))
		offsets[j] = new(big.Rat).SetFrac(p.radii[j], m.poly[2])
	}
	row, _ := intpoly.ClearDenominators(offsets)
	rows := [][]*big.Int{row}
	var err error
	if kind == Multiplicative && len(f.members) > 1 {
		if rows, err = p.productWeights(ctx, f); err != nil {
			return nil, err
		}
	}
	p.weights, err = lattice.Saturate(ctx, rows)
	return p, err
}

func withoutSmallSquares(n *big.Int) *big.Int {
	for q := int64(2); q < smallSquares; q++ {
		n, _ = removePowers(n, big.NewInt(q*q))
	}
	if _, ok := intpoly.SquareRoot(new(big.Int).Neg(n)); ok {
		return big.NewInt(-1)
	}
	return n
}

// productWeights spans the multiplicative weights, by lattice reduction at a
// prime where the field splits.
func (p quadraticPart) productWeights(ctx context.Context, f *family) ([][]*big.Int, error) {
	c, err := newCluster(ctx, Multiplicative, []*family{f})
	if err != nil {
		return nil, err
	}
	c, own := c.alone()
	for field := range modular.Primes() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r, _, err := own.reduce(Multiplicative, modunivariate.Ring{Field: field})
		if err != nil {
			continue
		}
		t := p.modulo(r)
		z := r.ring.Roots(t.modulus)
		if len(z) == 0 {
			continue
		}
		roots := make([]root, len(p.members))
		for j, line := range t.lines {
			roots[j] = root{j, r.ring.Roots(r.ring.Sub(line, z[:1]))}
		}
		torus, err := c.reduce(ctx, r)
		if err != nil {
			return nil, err
		}
		return torus.cocharacters(roots), nil
	}
	return nil, errors.New("no word-size prime splits a quadratic field")
}

// quadraticTorus is a quadraticPart modulo a prime.
type quadraticTorus struct {
	quadraticPart
	*reduction
	modulus modunivariate.Poly   // of z
	lines   []modunivariate.Poly // z as a polynomial modulo each member
}

func (p quadraticPart) reduce(_ context.Context, r *reduction) (subtorus, error) {
	return p.modulo(r), nil
}

func (p quadraticPart) modulo(r *reduction) quadraticTorus {
	field := r.ring.Field
	t := quadraticTorus{quadraticPart: p, reduction: r}
	t.modulus = modunivariate.Poly{field.Neg(field.FromBig(p.discriminant)), 0, 1}
	for j, m := range p.members {
		slope := r.ring.Derivative(r.ring.FromBig(m.poly))
		t.lines = append(t.lines, r.ring.Scale(slope, field.Inv(field.FromBig(p.radii[j]))))
	}
	return t
}

func (t quadraticTorus) tangents() []point {
	tangents := make([]point, len(t.weights))
	for k, row := range t.weights {
		tangents[k] = make(point, len(t.factors))
		for j, m := range t.members {
			tangents[k][m.index] = t.ring.Scale(t.lines[j], t.ring.Field.FromBig(row[j]))
		}
	}
	return tangents
}

// move multiplies x by the value of cocharacter k at (c+z)/(c-z), if that is a unit.
func (t quadraticTorus) move(x point, k int, c uint32) bool {
	unit, ok := normOne(t.ring, modunivariate.Poly{c, 1}, t.modulus)
	if !ok {
		return false
	}
	for j, m := range t.members {
		w := t.weights[k][j]
		if w.Sign() == 0 {
			continue
		}
		power := append(t.ring.PowModBig(unit, new(big.Int).Abs(w), t.modulus), 0)
		if w.Sign() < 0 {
			power[1] = t.ring.Field.Neg(power[1])
		}
		t.multiply(x, m.index, t.ring.AddScaled(power[:1], t.lines[j], power[1]))
	}
	return true
}

func (t quadraticTorus) sample(random *rand.Rand, x point) {
	for k := 0; k < len(t.weights); {
		if t.move(x, k, t.ring.Field.Random(random)) {
			k++
		}
	}
}

// element takes c = 2, 4, 6, ...: odd ones would give roots of unity and
// repeat factors. For a rotation it starts with (3+4i)/5.
func (t quadraticTorus) element(attempt int, x point) error {
	c := uint32(2 * attempt)
	for k := range t.weights {
		if c += 2; !t.move(x, k, c) {
			return errNoImage
		}
	}
	for j := range t.members {
		if err := checkSize(column(t.weights, j), max(2*bits.Len32(c), t.discriminant.BitLen())); err != nil {
			return err
		}
	}
	return nil
}

func (t quadraticTorus) cocharacters(roots []root) [][]*big.Int {
	var chosen modunivariate.Poly // the value of z at the first root
	return spread(t.weights, roots, func(r root) (int, int) {
		j := slices.IndexFunc(t.members, func(m member) bool { return m.index == r.factor })
		if j < 0 {
			return 0, 0
		}
		z := t.ring.AddScaled(t.lines[j][:1], r.value, t.lines[j][1])
		if chosen == nil {
			chosen = z
		}
		if slices.Equal(z, chosen) {
			return j, 1
		}
		return j, -1
	})
}
