package chart

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

const variables = 3

var sums = rapid.Custom(func(t *rapid.T) exact.Poly {
	var f exact.Poly
	for _, exponents := range rapid.SliceOfN(rapid.SampledFrom([][]uint32{{1}, {0, 1}, {0, 0, 1}, {2}, {1, 1}, {0, 2}, {}}), 1, 3).Draw(t, "terms") {
		f = f.Add(exact.FromTerms([]exact.Term{{Monomial: exact.NewMonomial(exponents), Coeff: exact.Int(rapid.Int64Range(1, 3).Draw(t, "coefficient"))}}))
	}
	return f
})

// At the image of any state, the inverse gives the state back, the relations hold and each equation has its value.
func TestAChartKeepsTheValuesOfEquations(t *testing.T) {
	ctx := t.Context()
	power := func(v, e int) exact.Poly {
		return exact.FromTerms([]exact.Term{{Monomial: exact.Power(v, e), Coeff: exact.Int(1)}})
	}
	rapid.Check(t, func(t *rapid.T) {
		at := func(f exact.Poly, values []exact.Poly) exact.Poly {
			value, err := exact.Substitute(ctx, f, values)
			if err != nil {
				t.Fatal(err)
			}
			return value
		}
		all := func(fs, values []exact.Poly) (images []exact.Poly) {
			for _, f := range fs {
				images = append(images, at(f, values))
			}
			return images
		}
		coordinates := rapid.SliceOfN(sums, 3, 3).Draw(t, "coordinates")
		equations := []query.Equation{
			{Value: power(0, 125).Mul(power(2, 70)).Sub(power(1, 99)), Coordinates: coordinates},
			{Value: sums.Draw(t, "low")},
		}
		c, err := Of(ctx, variables, equations)
		if err != nil {
			t.Fatal(err)
		}
		c = c.Padded(len(c.Coordinates) + 1)
		ideal, err := c.Ideal(ctx, equations)
		if err != nil {
			t.Fatal(err)
		}
		state := []exact.Poly{exact.Const(exact.Int(2)), exact.Const(exact.Int(-5)), exact.Const(exact.Frac(7, 3))}
		image := all(c.Coordinates, state)
		want := append([]exact.Poly{at(equations[0].Value, all(coordinates, state)), at(equations[1].Value, state)}, make([]exact.Poly, len(c.Relations))...)
		want = append(want, state...)
		for i, value := range all(append(ideal, c.Inverse...), image) {
			if !value.Equal(want[i]) {
				t.Fatalf("value %d differs", i)
			}
		}
		if terms := len(exact.Terms(ideal[0])); terms > 2 {
			t.Fatalf("a binomial has become %d terms", terms)
		}
	})
}
