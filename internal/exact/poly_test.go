package exact

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomExponents(r *rand.Rand, vars, degree int) []uint32 {
	exponents := make([]uint32, vars)
	for range r.IntN(degree + 1) {
		exponents[r.IntN(vars)]++
	}
	return exponents
}

func randomPoly(r *rand.Rand, vars, degree, size int, coeff func() Scalar) Poly {
	terms := make([]Term, size)
	for i := range terms {
		terms[i] = Term{NewMonomial(randomExponents(r, vars, degree)), coeff()}
	}
	return FromTerms(terms)
}

// coefficientKinds gives large rationals, numbers and parameters.
func coefficientKinds(r *rand.Rand) []func() Scalar {
	tower := testTower(2)
	return []func() Scalar{
		func() Scalar { return randomRational(r) },
		func() Scalar { return randomScalar(r, tower, 0) },
		func() Scalar { return randomScalar(r, nil, 1) },
	}
}

func TestMonomialsAreInGrevlexOrder(t *testing.T) {
	r := seeded()
	for range 2000 {
		a, b := randomExponents(r, 4, 5), randomExponents(r, 4, 5)
		m, n := NewMonomial(a), NewMonomial(b)
		slices.Reverse(a)
		slices.Reverse(b)
		if m.Compare(n) != cmp.Or(cmp.Compare(m.Degree(), n.Degree()), slices.Compare(b, a)) {
			t.Fatalf("order of %v and %v, reversed", a, b)
		}
		if m.Mul(n).Div(m.GCD(n)) != m.LCM(n) || m.Divides(n) != (m.LCM(n) == n) {
			t.Fatalf("divisibility of %v and %v, reversed", a, b)
		}
	}
}

func TestSubstituteCommutesWithEvaluation(t *testing.T) {
	r := seeded()
	point := func(v int) Scalar { return Frac(int64(3*v+2), 7) }
	for _, coeff := range coefficientKinds(r) {
		for range 20 {
			f := randomPoly(r, 3, 3, 1+r.IntN(8), coeff)
			images := make([]Poly, 3)
			for v := range images {
				images[v] = randomPoly(r, 2, 2, r.IntN(4), coeff)
			}
			want := evaluate(f, func(v int) Scalar { return evaluate(images[v], point) })
			if got := evaluate(must(Substitute(t.Context(), f, images)), point); !got.Equal(want) {
				t.Fatalf("substitution in %s", Key(f))
			}
		}
	}
}

func TestDivision(t *testing.T) {
	r, ctx := seeded(), t.Context()
	for _, coeff := range coefficientKinds(r) {
		for range 40 {
			f, g, h := randomPoly(r, 3, 3, 4, coeff), randomPoly(r, 3, 2, 1+r.IntN(3), coeff), randomPoly(r, 3, 4, 4, coeff)
			if g.IsZero() {
				continue
			}
			if q, ok, _ := Divide(ctx, f.Mul(g), g); !ok || !q.Equal(f) {
				t.Fatalf("%s times %s does not divide back", Key(f), Key(g))
			}
			for _, order := range []Order{nil, {false, true}} {
				by := []Divisor{order.Divisor(g)}
				rest := must(order.Reduce(ctx, f.Mul(g).Add(h), by))
				if _, ok, _ := Divide(ctx, h.Sub(rest), g); !ok || !rest.Equal(must(order.Reduce(ctx, h, by))) {
					t.Fatalf("remainder of %s by %s", Key(h), Key(g))
				}
			}
			if !Primitive(Scale(f, Lead(g).Coeff)).Equal(Primitive(f)) || !Denominator(Primitive(f)).IsOne() {
				t.Fatalf("primitive part of %s", Key(f))
			}
		}
	}
}

func TestGCDAgreesWithRemainderSequence(t *testing.T) {
	r, ctx := seeded(), t.Context()
	small := func() Scalar { return Frac(r.Int64N(19)-9, r.Int64N(2)+1) }
	for i := range 400 {
		vars, coeff := 1+i%4, small
		if i%20 == 0 {
			coeff = coefficientKinds(r)[i/20%3]
		}
		shared := randomPoly(r, vars, 2, 3, coeff)
		a, b := shared.Mul(randomPoly(r, vars, 2, 3, coeff)), shared.Mul(randomPoly(r, vars, 2, 3, coeff))
		if a.IsZero() || b.IsZero() {
			continue
		}
		g := must(GCD(ctx, a, b))
		if _, ok, _ := Divide(ctx, g, shared); !ok || !g.Equal(Monic(must(remainderGCD(ctx, a, b, 0)))) {
			t.Fatalf("gcd(%s, %s) = %s", Key(a), Key(b), Key(g))
		}
	}
}

func TestHugeBinomial(t *testing.T) {
	ctx := t.Context()
	f := must(Pow(ctx, Var(0), 700001)).Sub(must(Pow(ctx, Var(1), 700001)))
	image := must(Substitute(ctx, f, []Poly{Scale(Var(0), Int(3)), Scale(Var(1), Int(3))}))
	if !must(Reduce(ctx, image, []Poly{f})).IsZero() || !must(Reduce(ctx, f, []Poly{Var(0).Sub(Var(1))})).IsZero() {
		t.Error("x^700001 - y^700001 does not reduce to zero")
	}
	for _, base := range []Poly{f, Const(Int(10))} {
		if _, err := Pow(ctx, base, MaxExponent); !errors.Is(err, ErrTooLarge) {
			t.Errorf("an enormous power gave %v", err)
		}
	}
}

func TestLongWorkStops(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	f, line := single(Power(0, 1<<15), Int(1)), univariate(1, 1).Add(Var(1))
	_, errSubstitute := Substitute(ctx, f, []Poly{line})
	_, errReduce := Reduce(ctx, f, []Poly{line})
	if !errors.Is(errSubstitute, context.Canceled) || !errors.Is(errReduce, context.Canceled) {
		t.Errorf("got %v and %v", errSubstitute, errReduce)
	}
}

func TestFormat(t *testing.T) {
	ring := Ring{Variables: []string{"x", "y"}, Parameters: []string{"R", "C"}, Numbers: testTower(1)}
	x, y, r, c := Var(0), Var(1), Param(0), Param(1)
	for want, f := range map[string]Poly{
		"0":                       {},
		"1/3*x^2 - y - 1":         Scale(x.Mul(x), Frac(1, 3)).Sub(y).Sub(one),
		"-(R - 1)*x - R + C":      Scale(x, Int(1).Sub(r)).Add(Const(c.Sub(r))),
		"1/(2*R*C)*x - (R + 1)/C": Scale(x, r.Mul(c).Mul(Int(2)).Inv()).Sub(Const(r.Add(Int(1)).Div(c))),
		"1/2*sqrt(2)*x*y":         Scale(x.Mul(y), ring.Numbers.Number(0).Inv()),
	} {
		if got := ring.Format(f); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := FormatIn(ring, x.Mul(x).Sub(y), []Poly{x.Add(y), y}); got != "(x + y)^2 - y" {
		t.Errorf("got %s in coordinates", got)
	}
}

func TestRealRootsIsolate(t *testing.T) {
	r := seeded()
	for range 40 {
		f := univariate(1, 0, 1)
		var roots []*big.Rat
		for range r.IntN(7) {
			root := big.NewRat(r.Int64N(17)-8, 1+r.Int64N(4))
			f, roots = f.Mul(Var(0).Sub(Const(FromRat(root)))), append(roots, root)
		}
		slices.SortFunc(roots, (*big.Rat).Cmp)
		roots = slices.CompactFunc(roots, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
		inside := func(i Interval, x *big.Rat) bool { return i.Lo.Cmp(x) < 0 && x.Cmp(i.Hi) < 0 }
		if got := must(RealRoots(t.Context(), f)); !slices.EqualFunc(got, roots, inside) {
			t.Fatalf("intervals %v for roots %v", got, roots)
		}
	}
}

func TestMatrixIdentities(t *testing.T) {
	r := seeded()
	equal := func(a, b Matrix) bool {
		return slices.EqualFunc(a, b, func(u, v []Scalar) bool { return slices.EqualFunc(u, v, Scalar.Equal) })
	}
	for i := range 45 {
		n, coeff := 1+r.IntN(4), coefficientKinds(r)[i%3]
		m, value := newMatrix(n, n), newMatrix(n, n)
		for range n * n {
			m[r.IntN(n)][r.IntN(n)] = coeff()
		}
		char := must(m.CharPoly(t.Context()))
		for e := n; e >= 0; e-- {
			value = value.Mul(m)
			for k := range n {
				value[k][k] = value[k][k].Add(Coefficient(char, Power(0, e)))
			}
		}
		if char.Degree() != n || !equal(value, newMatrix(n, n)) {
			t.Fatalf("a matrix is no root of its polynomial %s", Key(char))
		}
		inverse, ok := m.Inverse()
		if ok == Coefficient(char, "").IsZero() || ok == (len(m.Kernel()) > 0) || ok && !equal(m.Mul(inverse), Identity(n)) {
			t.Fatalf("inverse of a matrix with polynomial %s", Key(char))
		}
	}
}

func BenchmarkSubstitute(b *testing.B) {
	r := seeded()
	coeff := func() Scalar { return Frac(r.Int64N(199)-99, 1+r.Int64N(6)) }
	for _, size := range []struct {
		name         string
		vars, degree int
	}{{"septic", 7, 7}, {"quadric", 16, 2}, {"linear", 300, 1}} {
		f := randomPoly(r, size.vars, size.degree, 2000*size.degree*size.degree, coeff)
		images := make([]Poly, size.vars)
		for v := range images {
			images[v] = randomPoly(r, size.vars, 1, 8*size.vars, coeff)
		}
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				must(Substitute(b.Context(), f, images))
			}
		})
	}
}
