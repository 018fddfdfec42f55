package ideal

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
)

var (
	x, y, z = exact.Var(0), exact.Var(1), exact.Var(2)
	a       = exact.Const(exact.Param(0))
	ring    = exact.Ring{Variables: []string{"x", "y", "z", "w"}, Parameters: []string{"a"}}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func number(n int64) exact.Poly { return exact.Const(exact.Int(n)) }

func power(f exact.Poly, e int) exact.Poly { return must(exact.Pow(context.Background(), f, e)) }

func show(ideals ...[]exact.Poly) string {
	var texts []string
	for _, gens := range ideals {
		var parts []string
		for _, g := range gens {
			parts = append(parts, ring.Format(g))
		}
		texts = append(texts, strings.Join(parts, ", "))
	}
	return strings.Join(texts, " | ")
}

// A source makes sparse polynomials in which a symbol sometimes occurs.
type source struct {
	*rand.Rand
	vars   int
	symbol exact.Scalar
}

func sources(t *testing.T, vars int) []source {
	_, root, err := exact.Sqrt(t.Context(), nil, exact.Int(2), factor.Rational)
	if err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(3, 5))
	return []source{{r, vars, exact.Int(1)}, {r, vars, exact.Param(0)}, {r, vars, root}}
}

func (s source) poly(degree int) exact.Poly {
	var f exact.Poly
	for f.Degree() < 1 {
		for range 2 + s.IntN(2) {
			term := number(s.Int64N(5) - 2)
			if s.IntN(5) == 0 {
				term = exact.Scale(term, s.symbol)
			}
			for range s.IntN(degree + 1) {
				term = term.Mul(exact.Var(s.IntN(s.vars)))
			}
			f = f.Add(term)
		}
	}
	return f
}

func (s source) ideal(size, degree int) []exact.Poly {
	gens := make([]exact.Poly, size)
	for i := range gens {
		gens[i] = s.poly(degree)
	}
	return gens
}

func product(a, b []exact.Poly) (gens []exact.Poly) {
	for _, f := range a {
		gens = append(gens, mapped(b, f.Mul)...)
	}
	return gens
}

func TestBothRacersAgree(t *testing.T) {
	ctx := t.Context()
	for _, s := range sources(t, 3) {
		for range 25 {
			gens := s.ideal(2+s.IntN(2), 3)
			direct := must(interreduce(ctx, must(buchberger(ctx, nil, gens))))
			modular := must(interreduce(ctx, must(modularBasis(ctx, 3, nil, gens))))
			if !Equal(direct, modular) || !Equal(direct, must(Basis(ctx, 3, gens))) {
				t.Fatalf("bases of %s differ: %s", show(gens), show(direct, modular))
			}
		}
	}
}

func TestDenseLinearSystem(t *testing.T) {
	const vars = 40
	s := sources(t, vars)[0]
	gens := make([]exact.Poly, vars-1)
	for i := range gens {
		for _, f := range s.ideal(vars, 1) {
			gens[i] = gens[i].Add(f)
		}
	}
	basis := must(Basis(t.Context(), vars, gens))
	if Dimension(vars, basis) != 1 || !must(Contains(t.Context(), basis, gens...)) {
		t.Errorf("%d equations have a basis of %d", len(gens), len(basis))
	}
}

func TestIntersectionAndSaturation(t *testing.T) {
	ctx := t.Context()
	for _, s := range sources(t, 3) {
		for range 15 {
			i, j, f := must(Basis(ctx, 3, s.ideal(2, 2))), must(Basis(ctx, 3, s.ideal(2, 2))), s.poly(2)
			both := must(Intersect(ctx, 3, i, j))
			if !must(Contains(ctx, i, both...)) || !must(Contains(ctx, j, both...)) || !must(Contains(ctx, both, product(i, j)...)) {
				t.Fatalf("intersection of %s", show(i, j))
			}
			if Dimension(3, both) != max(Dimension(3, i), Dimension(3, j)) {
				t.Fatalf("dimension of the union of %s", show(i, j))
			}
			saturated := must(Saturate(ctx, 3, i, f))
			if !Equal(saturated, must(Saturate(ctx, 3, mapped(i, f.Mul), f))) || isUnit(saturated) != must(InRadical(ctx, 3, f, i)) {
				t.Fatalf("saturation of %s", show(i, []exact.Poly{f}))
			}
		}
	}
}

func TestPrimesMakeUpTheRadical(t *testing.T) {
	ctx := t.Context()
	for _, s := range sources(t, 3) {
		for range 12 {
			gens := product(s.ideal(2, 2), s.ideal(1+s.IntN(2), 2))
			primes, radical := must(Primes(ctx, 3, gens)), must(Radical(ctx, 3, gens))
			if !Equal(radical, must(Intersect(ctx, 3, primes...))) || !must(Contains(ctx, radical, gens...)) {
				t.Fatalf("primes of %s", show(gens))
			}
			for _, f := range radical {
				if !must(InRadical(ctx, 3, f, gens)) {
					t.Fatalf("the radical of %s is too large", show(gens))
				}
			}
			for _, prime := range primes {
				if again := must(Primes(ctx, 3, prime)); len(again) != 1 || !Equal(again[0], prime) {
					t.Fatalf("%s splits again", show(prime))
				}
			}
		}
	}
}

func TestKnownPrimes(t *testing.T) {
	root := exact.Const(sources(t, 1)[2].symbol)
	x2, y2, z2 := power(x, 2), power(y, 2), power(z, 2)
	for _, c := range []struct {
		gens []exact.Poly
		want string
	}{
		{[]exact.Poly{x2, x.Mul(y)}, "x"},
		{[]exact.Poly{x.Mul(y), x.Mul(z)}, "x | z, y"},
		{[]exact.Poly{power(x, 4).Sub(one)}, "x + 1 | x - 1 | x^2 + 1"},
		{[]exact.Poly{x2.Sub(number(2)), y2.Sub(number(2))}, "x + y, y^2 - 2 | x - y, y^2 - 2"},
		{[]exact.Poly{x2.Sub(a), y2.Sub(a)}, "x + y, y^2 - a | x - y, y^2 - a"},
		{[]exact.Poly{x2.Sub(number(2)), y.Sub(root)}, "y - sqrt(2), x + sqrt(2) | y - sqrt(2), x - sqrt(2)"},
		{[]exact.Poly{x2.Add(z2).Sub(one), y2.Sub(number(3))}, "y^2 - 3, x^2 + z^2 - 1"},
	} {
		got := strings.Split(show(must(Primes(t.Context(), 3, c.gens))...), " | ")
		if slices.Sort(got); strings.Join(got, " | ") != c.want {
			t.Errorf("primes of %s: got %q, want %s", show(c.gens), got, c.want)
		}
	}
}

func TestEliminateFindsTheCircle(t *testing.T) {
	scale := one.Add(power(z, 2))
	gens := []exact.Poly{x.Mul(scale).Sub(a.Mul(one.Sub(power(z, 2)))), y.Mul(scale).Sub(number(2).Mul(a).Mul(z))}
	if got := show(must(Eliminate(t.Context(), 3, gens, []int{2}))); got != "x^2 + y^2 - a^2" {
		t.Errorf("got %s", got)
	}
}

func TestBasisStopsWithItsContext(t *testing.T) {
	s := sources(t, 9)[1]
	gens := make([]exact.Poly, 8)
	for i := range gens {
		for _, f := range s.ideal(20, 4) {
			gens[i] = gens[i].Add(f)
		}
	}
	ctx, stop := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer stop()
	if _, err := Basis(ctx, 9, gens); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkTinyBasis(b *testing.B) {
	gens := []exact.Poly{x.Add(y).Sub(one), x.Sub(z), power(x, 2).Sub(y)}
	for b.Loop() {
		must(Basis(b.Context(), 3, gens))
	}
}
