package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(7, 11)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// univariate takes falling coefficients.
func univariate(coeffs ...int64) Poly {
	var f Poly
	for _, c := range coeffs {
		f = f.Mul(Var(0)).Add(Const(Int(c)))
	}
	return f
}

// testTower is Q(sqrt(2), sqrt(1 + sqrt(2)), 3^(1/3)), or its first few numbers.
func testTower(numbers int) *Tower {
	bounds := Interval{big.NewRat(1, 1), big.NewRat(2, 1)}
	t := (*Tower)(nil).extend(univariate(1, 0, -2), bounds, "sqrt(2)")
	t = t.extend(univariate(1, 0, -1).Sub(Const(t.Number(0))), bounds, "sqrt(sqrt(2) + 1)")
	return t.extend(univariate(1, 0, 0, -3), bounds, "root(x^3 - 3, 1.44)").upTo(numbers - 1)
}

func randomRational(r *rand.Rand) Scalar {
	word := func() int64 {
		edges := []int64{1, 2, 3, 6, 1 << 31, 1 << 32, math.MaxInt64, math.MinInt64, r.Int64() | 1}
		return edges[r.IntN(len(edges))]
	}
	s := Frac(word(), word())
	return []Scalar{s, s.Neg(), Int(word()), {}}[r.IntN(4)]
}

// randomScalar returns a quotient of short polynomials in the numbers of t and some parameters.
func randomScalar(r *rand.Rand, t *Tower, params int) Scalar {
	sum := func() Scalar {
		total := Frac(r.Int64N(7)-3, r.Int64N(2)+1)
		for range min(2, t.Len()+params) {
			if i := r.IntN(t.Len() + params); i < params {
				total = total.Add(Param(i).Mul(Int(r.Int64N(3))))
			} else {
				total = total.Add(t.Number(i - params))
			}
		}
		return total
	}
	if den := sum(); !den.IsZero() && r.IntN(2) == 0 {
		return sum().Div(den)
	}
	return sum()
}

func TestRationalsAgreeWithBig(t *testing.T) {
	r := seeded()
	for range 20000 {
		a, b := randomRational(r), randomRational(r)
		x, _ := a.Rat()
		y, _ := b.Rat()
		if !a.Add(b).Equal(FromRat(new(big.Rat).Add(x, y))) || !a.Sub(b).Equal(FromRat(new(big.Rat).Sub(x, y))) ||
			!a.Mul(b).Equal(FromRat(new(big.Rat).Mul(x, y))) || !b.IsZero() && !a.Div(b).Equal(FromRat(new(big.Rat).Quo(x, y))) {
			t.Fatalf("arithmetic on %v and %v", x, y)
		}
	}
}

func TestFieldAxioms(t *testing.T) {
	r := seeded()
	for _, field := range []struct{ numbers, params int }{{0, 3}, {3, 0}, {1, 2}, {2, 1}} {
		tower := testTower(field.numbers)
		for range 60 {
			a, b, c := randomScalar(r, tower, field.params), randomScalar(r, tower, field.params), randomScalar(r, tower, field.params)
			num, den := Parts(a)
			laws := map[string][2]Scalar{
				"sums associate":     {a.Add(b).Add(c), c.Add(b).Add(a)},
				"products associate": {a.Mul(b).Mul(c), c.Mul(b).Mul(a)},
				"distribution":       {a.Mul(b.Add(c)), a.Mul(b).Add(a.Mul(c))},
				"subtraction":        {a.Add(b).Sub(a), b},
				"parts":              {FromParts(tower, num, den), a},
				"power":              {must(powScalar(t.Context(), a, 3)), a.Mul(a).Mul(a)},
			}
			if !a.IsZero() {
				laws["division"] = [2]Scalar{b.Mul(a).Div(a), b}
			}
			for name, sides := range laws {
				if !sides[0].Equal(sides[1]) || sides[0].Key() != sides[1].Key() {
					t.Fatalf("%s fails for %s, %s, %s", name, a.Key(), b.Key(), c.Key())
				}
			}
		}
	}
}

func TestEvaluationRespectsProducts(t *testing.T) {
	const p = 1<<31 - 1
	r, tower := seeded(), testTower(1)
	values, params, numbers := []Scalar{Int(101), Int(1009)}, []uint32{101, 1009}, []uint32{1 << 16}
	for range 200 {
		a, b := randomScalar(r, tower, 2), randomScalar(r, tower, 2).Mul(Int(1<<40).Pow(3))
		x, _ := Residue(a, p, params, numbers)
		y, _ := Residue(b, p, params, numbers)
		special, ok := SubstituteParams(a.Mul(b), values)
		if z, defined := Residue(special, p, nil, numbers); !ok || !defined || uint64(z) != uint64(x)*uint64(y)%p {
			t.Fatalf("residues of %s and %s", a.Key(), b.Key())
		}
	}
	if _, ok := SubstituteParams(Param(0).Inv(), []Scalar{{}}); ok {
		t.Error("1/0 has a value")
	}
	if _, ok := Residue(Frac(1, p), p, nil, nil); ok {
		t.Error("1/p has a residue")
	}
}

func TestSignAndFloat(t *testing.T) {
	r, tower := seeded(), testTower(3)
	float := func(s Scalar) float64 {
		f, _ := Float(s, 53)
		value, _ := f.Float64()
		return value
	}
	if got := float(tower.Number(0)); got != math.Sqrt2 {
		t.Errorf("sqrt(2) is %v", got)
	}
	for range 30 {
		a, b := randomScalar(r, tower, 0), randomScalar(r, tower, 0)
		if got, want := float(a.Mul(b)), float(a)*float(b); math.Abs(got-want) > 1e-14*math.Abs(want) {
			t.Fatalf("%s times %s is %v, not %v", a.Key(), b.Key(), got, want)
		}
	}
	if sign, _ := Sign(Int(1).Sub(tower.Number(0)).Pow(201)); sign != -1 {
		t.Errorf("(1 - sqrt(2))^201 has sign %d", sign)
	}
	if _, known := Sign(Param(0)); known {
		t.Error("a parameter has a sign")
	}
}
