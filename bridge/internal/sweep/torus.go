package sweep

import (
	"maps"
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// Elimination is hopeless beyond these exponents.
const (
	maxExponent = 1 << 20
	maxWinding  = 16
)

var one = exact.Const(exact.Int(1))

type builder struct{ Sweep }

func (b *builder) fresh() exact.Poly {
	b.Variables++
	return exact.Var(b.Variables - 1)
}

// torus returns count monomials in new invertible variables whose relations
// are those of the columns of a rational matrix.
func (b *builder) torus(coordinates exact.Matrix, count int) ([]exact.Poly, bool) {
	scales := slices.Repeat([]exact.Poly{one}, count)
	if len(coordinates) == 0 {
		return scales, true
	}
	echelon, pivots := coordinates.Echelon()
	for _, row := range echelon[:len(pivots)] {
		exponents, ok := integers(row, maxExponent)
		if !ok {
			return nil, false
		}
		// Without its inverse a variable may be 0, but that stays within the closure.
		u := b.fresh()
		var inverse exact.Poly
		if slices.Min(exponents) < 0 {
			inverse = b.fresh()
			b.Relations = append(b.Relations, u.Mul(inverse).Sub(one))
		}
		for i, exponent := range exponents {
			base := u
			if exponent < 0 {
				base, exponent = inverse, -exponent
			}
			scales[i] = exact.MulTerm(scales[i], exact.Term{Monomial: exact.Power(exact.Variables(base)[0], exponent), Coeff: exact.Int(1)})
		}
	}
	return scales, true
}

// A turn is a point of a conic, standing for c + s*sqrt(d).
type turn struct{ c, s exact.Poly }

// conics returns a turn for each square d, and the trivial one for d = 0. It
// fails unless the squares are rational multiples of each other.
func (b *builder) conics(squares []exact.Scalar) ([]turn, bool) {
	turns := slices.Repeat([]turn{{c: one}}, len(squares))
	squares = slices.Clone(squares)
	for first := range squares {
		d := squares[first]
		if d.IsZero() {
			continue
		}
		speeds := make([]exact.Scalar, len(squares))
		for i, other := range squares {
			ratio, ok := other.Div(d).Rat()
			if !ok {
				return nil, false
			}
			speeds[i] = rationalRoot(ratio)
		}
		windings, ok := integers(speeds, maxWinding)
		if !ok {
			return nil, false
		}
		c, s := b.fresh(), b.fresh()
		b.Relations = append(b.Relations, c.Mul(c).Sub(exact.Scale(s.Mul(s), d)).Sub(one))
		for i, winding := range windings {
			if winding == 0 {
				continue
			}
			t := turn{c: one}
			for range winding {
				t = turn{t.c.Mul(c).Add(exact.Scale(t.s.Mul(s), d)), t.c.Mul(s).Add(t.s.Mul(c))}
			}
			turns[i], squares[i] = turn{t.c, exact.Scale(t.s, speeds[i].Inv())}, exact.Scalar{}
		}
	}
	return turns, true
}

// rationalRoot returns the square root of r if that is rational, and else 0.
func rationalRoot(r *big.Rat) exact.Scalar {
	if r.Sign() <= 0 {
		return exact.Scalar{}
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(r.Num()), new(big.Int).Sqrt(r.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(r) != 0 {
		return exact.Scalar{}
	}
	return exact.FromRat(root)
}

// integers clears the denominators of a rational row. It fails if an entry
// would exceed the limit.
func integers(row []exact.Scalar, limit int64) ([]int, bool) {
	scale := exact.Int(1)
	for _, entry := range row {
		r, _ := entry.Mul(scale).Rat()
		scale = scale.Mul(exact.FromBig(r.Denom()))
	}
	values := make([]int, len(row))
	for i, entry := range row {
		r, _ := entry.Mul(scale).Rat()
		if r.Num().CmpAbs(big.NewInt(limit)) > 0 {
			return nil, false
		}
		values[i] = int(r.Num().Int64())
	}
	return values, true
}

// additiveCoordinates returns a rational matrix whose columns have the same
// linear relations as the values.
func additiveCoordinates(values []exact.Scalar) exact.Matrix {
	values = slices.Clone(values)
	for i := range values {
		_, denominator := exact.Parts(values[i])
		scale := exact.FromParts(nil, denominator, one)
		for j := range values {
			values[j] = values[j].Mul(scale)
		}
	}
	rows := map[exact.Monomial][]exact.Scalar{}
	for i, value := range values {
		numerator, denominator := exact.Parts(value)
		divisor, _ := exact.Constant(denominator)
		for _, term := range exact.Terms(numerator) {
			if rows[term.Monomial] == nil {
				rows[term.Monomial] = make([]exact.Scalar, len(values))
			}
			rows[term.Monomial][i] = term.Coeff.Div(divisor)
		}
	}
	return slices.Collect(maps.Values(rows)) // Their echelon form does not depend on the order.
}

// multiplicativeCoordinates returns the exponents of the absolute values of
// rational numbers over a coprime base. A zero gets the exponents of 1.
func multiplicativeCoordinates(values []exact.Scalar) (exact.Matrix, bool) {
	var halves []*big.Int // numerator and denominator in turn
	for _, value := range values {
		r, ok := value.Rat()
		if !ok {
			return nil, false
		}
		halves = append(halves, new(big.Int).Abs(r.Num()), r.Denom())
	}
	var coordinates exact.Matrix
	for _, base := range coprimeBase(halves) {
		row := make([]exact.Scalar, len(values))
		for i := range row {
			row[i] = exact.Int(valuation(halves[2*i], base) - valuation(halves[2*i+1], base))
		}
		coordinates = append(coordinates, row)
	}
	return coordinates, true
}

// coprimeBase returns coprime integers above 1 of which each positive number is a product.
func coprimeBase(numbers []*big.Int) []*big.Int {
	var base []*big.Int
	for waiting := slices.Clone(numbers); len(waiting) > 0; {
		n := waiting[0]
		waiting = waiting[1:]
		if n.BitLen() < 2 {
			continue
		}
		common := new(big.Int)
		i := slices.IndexFunc(base, func(b *big.Int) bool { return common.GCD(nil, nil, b, n).BitLen() > 1 })
		if i < 0 {
			base = append(base, n)
			continue
		}
		waiting = append(waiting, common, new(big.Int).Quo(n, common), new(big.Int).Quo(base[i], common))
		base = slices.Delete(base, i, i+1)
	}
	return base
}

func valuation(n, base *big.Int) (count int64) {
	for remainder := new(big.Int); n.Sign() > 0; count++ {
		if n, _ = new(big.Int).QuoRem(n, base, remainder); remainder.Sign() != 0 {
			break
		}
	}
	return count
}
