package groebner

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// overQ reads residues as the integers of least absolute value.
func overQ(r modpoly.Ring, fs []modpoly.Poly) []exact.Poly {
	lifted := make([]exact.Poly, len(fs))
	for i, f := range fs {
		g := fractional{exps: f.Exps}
		for _, c := range f.Coeffs {
			n := int64(c)
			if c > r.Field.P/2 {
				n -= int64(r.Field.P)
			}
			g.coeffs = append(g.coeffs, big.NewRat(n, 1))
		}
		lifted[i] = g.toExact(r.Vars)
	}
	return lifted
}

// bothWays returns the basis, which must not depend on certification.
func bothWays(t *testing.T, vars, eliminate int, gens ...exact.Poly) []exact.Poly {
	t.Helper()
	likely, err := Rational(t.Context(), vars, eliminate, gens, false)
	if err != nil {
		t.Fatal(err)
	}
	proved, err := Rational(t.Context(), vars, eliminate, gens, true)
	if err != nil || !slices.EqualFunc(likely, proved, exact.Poly.Equal) {
		t.Fatalf("the certified basis of %v differs: %v, %v against %v", gens, err, proved, likely)
	}
	return proved
}

func TestCertifiedAgreesWithProbable(t *testing.T) {
	for seed := range uint64(400) {
		r, gens := randomSystem(rand.New(rand.NewPCG(seed, 2)))
		bothWays(t, r.Vars, r.Eliminate, overQ(r, gens)...)
	}
	r, gens := katsura(5)
	if basis := bothWays(t, r.Vars, 0, overQ(r, gens)...); len(basis) != len(mustBasis(t, r, gens)) {
		t.Errorf("katsura-5 has %d elements over Q, and another number mod p", len(basis))
	}
}

func TestLeapsOverQ(t *testing.T) {
	power := func(v, e int, c exact.Scalar) exact.Poly {
		return exact.FromTerms([]exact.Term{{Monomial: exact.Power(v, e), Coeff: c}})
	}
	one, ratio := exact.Int(1), exact.Frac(-2, 3)
	basis := bothWays(t, 3, 1, power(0, 303, one).Sub(exact.Var(2)), power(0, 3, one).Sub(power(1, 1, ratio)))
	if want := power(1, 101, one).Sub(power(2, 1, ratio.Pow(101).Inv())); !basis[0].Equal(want) {
		t.Errorf("got %v, want %v", basis[0], want)
	}
}

func TestSurvivesUnluckyPrimes(t *testing.T) {
	x, y, one := exact.Var(0), exact.Var(1), exact.Const(exact.Int(1))
	n, count := exact.Int(1), 0
	for f := range modular.Primes() {
		n = n.Mul(exact.Int(int64(f.P)))
		inverse, nearlyX := exact.Const(n.Inv()), exact.Scale(x, n.Add(exact.Int(1)))
		for name, c := range map[string]struct{ gens, want []exact.Poly }{
			"a leading coefficient vanishes": {[]exact.Poly{exact.Scale(x, n).Sub(one)}, []exact.Poly{x.Sub(inverse)}},
			"two generators coincide":        {[]exact.Poly{x.Add(y), nearlyX.Add(y)}, []exact.Poly{y, x}},
			"the ideal looks like the unit":  {[]exact.Poly{x.Add(y).Add(one), nearlyX.Add(y)}, []exact.Poly{y.Add(one).Add(inverse), x.Sub(inverse)}},
			"a coefficient looks small":      {[]exact.Poly{nearlyX.Add(y)}, []exact.Poly{exact.Monic(nearlyX.Add(y))}},
		} {
			if got := bothWays(t, 2, 0, c.gens...); !slices.EqualFunc(got, c.want, exact.Poly.Equal) {
				t.Errorf("%s modulo %d primes: got %v, want %v", name, count+1, got, c.want)
			}
		}
		if count++; count == 8 {
			break
		}
	}
}

func TestCheckerRejectsAnyChangedCoefficient(t *testing.T) {
	r, gens := katsura(3)
	var system []integral
	for _, g := range overQ(r, gens) {
		system = append(system, fromExact(r, g).cleared())
	}
	basis, err := probable(t.Context(), r, system)
	if err != nil {
		t.Fatal(err)
	}
	passes := func() bool {
		ok, err := newChecker(newLayout(r.Vars, 0, 8)).isBasisAbove(t.Context(), basis, system)
		return ok && err == nil
	}
	if !passes() {
		t.Fatal("the true basis is rejected")
	}
	for i, g := range basis {
		for k, c := range g.coeffs {
			c.Neg(c)
			if passes() {
				t.Errorf("accepted with term %d of element %d negated", k, i)
			}
			c.Neg(c)
		}
	}
}

func BenchmarkRational(b *testing.B) {
	r, gens := katsura(8)
	for name, certify := range map[string]bool{"probable": false, "certified": true} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Rational(b.Context(), r.Vars, 0, overQ(r, gens), certify); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
