package spectrum

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// freePart is the whole torus of norm one of a factor. It is for a factor whose
// standard representation is irreducible and occurs in no other factor: its
// weights of sum zero are then all allowed, or none is, and none would make all
// the roots equal, or equal up to roots of unity.
type freePart struct{ member }

// freeTorus is a freePart modulo a prime.
type freeTorus struct {
	member
	*reduction
}

func (p freePart) reduce(_ context.Context, r *reduction) (subtorus, error) {
	return freeTorus{p.member, r}, nil
}

// normOne returns u^d/norm(u) modulo f, of degree d, or false if u is no unit.
func normOne(ring modunivariate.Ring, u, f modunivariate.Poly) (modunivariate.Poly, bool) {
	norm := ring.Norm(u, f)
	return ring.Scale(ring.PowMod(u, uint64(len(f)-1), f), ring.Field.Inv(norm)), norm != 0
}

// tangents are x^k/f' for k < d-1, which have trace zero (Euler).
func (t freeTorus) tangents() []point {
	f := t.factors[t.index]
	tangent, _ := t.ring.InvMod(t.ring.Derivative(f), f)
	tangents := make([]point, t.degree()-1)
	for k := range tangents {
		tangents[k] = make(point, len(t.factors))
		tangents[k][t.index] = tangent
		tangent = t.ring.MulMod(tangent, modunivariate.Poly{0, 1}, f)
	}
	return tangents
}

func (t freeTorus) move(x point, u modunivariate.Poly) bool {
	value, ok := normOne(t.ring, u, t.factors[t.index])
	if ok {
		t.multiply(x, t.index, value)
	}
	return ok
}

// randomResidue returns a random polynomial of degree below d.
func randomResidue(ring modunivariate.Ring, random *rand.Rand, d int) modunivariate.Poly {
	u := make(modunivariate.Poly, d)
	for i := range u {
		u[i] = ring.Field.Random(random)
	}
	return u
}

func (t freeTorus) sample(random *rand.Rand, x point) {
	for moved := false; !moved; {
		moved = t.move(x, randomResidue(t.ring, random, t.degree()))
	}
}

func (t freeTorus) element(attempt int, x point) error {
	if !t.move(x, modunivariate.Poly{uint32(attempt + 1), 1}) {
		return errNoImage
	}
	return nil
}

// cocharacters are the orthogonal projections of the unit vectors, times d.
func (t freeTorus) cocharacters(roots []root) [][]*big.Int {
	var own []int
	for i, r := range roots {
		if r.factor == t.index {
			own = append(own, i)
		}
	}
	rows := make([][]*big.Int, len(own))
	for k, i := range own {
		rows[k] = intpoly.Zeros(len(roots))
		for _, j := range own {
			rows[k][j].SetInt64(-1)
		}
		rows[k][i].SetInt64(int64(t.degree() - 1))
	}
	return rows
}
