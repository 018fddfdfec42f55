package bridge_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/backends"
	"github.com/zariski/zariski/backends/macaulay2"
	"github.com/zariski/zariski/backends/singular"
	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/installed"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

// forEachBackend runs a test on all three. Macaulay2 takes most of a second to
// start, so it gets only the first few of n cases unless ZARISKI_LONG is set.
func forEachBackend(t *testing.T, n, few int, test func(t *testing.T, backend bridge.Backend, i int)) {
	for _, b := range []struct {
		backend bridge.Backend
		program string
	}{
		{native.New(native.Options{}), ""},
		{singular.New(backends.Options{}), "Singular"},
		{macaulay2.New(backends.Options{}), "M2"},
	} {
		for i := range n {
			if b.program == "M2" && (i >= few || testing.Short()) && os.Getenv("ZARISKI_LONG") == "" {
				break
			}
			t.Run(fmt.Sprint(b.backend.Name(), "/", i), func(t *testing.T) {
				if b.program != "" {
					installed.Need(t, b.program)
				}
				t.Parallel()
				test(t, b.backend, i)
			})
		}
	}
}

// ideals reads ideals in x, y and z, each a list of generators, into one ring.
func ideals(t *testing.T, header string, lists ...string) []bridge.Ideal {
	t.Helper()
	text := "var x, y, z\n" + header + "\nlocation here\ninit here { x = 0 }\n"
	var sizes []int
	for _, list := range lists {
		generators := strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
		sizes = append(sizes, len(generators))
		for _, generator := range generators {
			text += "claim here: " + generator + " = 0\n"
		}
	}
	model, err := pipeline.Read(t.Context(), "ideals.ha", strings.NewReader(text), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	result, claims := make([]bridge.Ideal, len(lists)), model.Automaton.Claims
	for i, size := range sizes {
		result[i].Ring = model.Automaton.Ring
		for _, claim := range claims[:size] {
			result[i].Generators = append(result[i].Generators, claim.Value)
		}
		claims = claims[size:]
	}
	return result
}

func format(ideals ...bridge.Ideal) string {
	texts := make([]string, len(ideals))
	for i, ideal := range ideals {
		generators := make([]string, len(ideal.Generators))
		for j, f := range ideal.Generators {
			generators[j] = ideal.Ring.Format(f)
		}
		texts[i] = "(" + strings.Join(generators, ", ") + ")"
	}
	slices.Sort(texts)
	return strings.Join(texts, " ")
}

// answers holds, as text, what a backend says of a pair of ideals.
type answers struct {
	basis, eliminated, intersection, radical, primes string
	dimension                                        int
	contains, equal                                  bool
}

// ask eliminates x, and tests the first generator of b for membership in a.
func ask(ctx context.Context, backend bridge.Backend, a, b bridge.Ideal) (got answers, err error) {
	var errs []error
	text := func(ideal bridge.Ideal, err error) string {
		errs = append(errs, err)
		return format(ideal)
	}
	got.basis = text(backend.GroebnerBasis(ctx, a))
	got.eliminated = text(backend.Eliminate(ctx, a, []int{0}))
	got.intersection = text(backend.Intersect(ctx, a, b))
	got.radical = text(backend.Radical(ctx, a))
	primes, err := backend.Primes(ctx, a)
	got.primes, errs = format(primes...), append(errs, err)
	got.dimension, err = backend.Dimension(ctx, a)
	errs = append(errs, err)
	got.contains, err = backend.Contains(ctx, a, b.Generators[0])
	errs = append(errs, err)
	got.equal, err = backend.Equal(ctx, a, b)
	return got, errors.Join(append(errs, err)...)
}

func TestKnownIdeals(t *testing.T) {
	cases := []struct {
		header, a, b                             string
		basis, eliminated, intersection, radical string
		primes                                   []string
		dimension                                int
		contains, equal                          bool
	}{
		{
			header: "param k", a: "k*x - y/(k + 1), (y^2 - 2*k^2)^2, z - sqrt(2)", b: "z - sqrt(2)",
			basis:      "z - sqrt(2), x - y/(k^2 + k), (y^2 - 2*k^2)^2",
			eliminated: "z - sqrt(2), (y^2 - 2*k^2)^2", intersection: "z - sqrt(2)",
			radical: "z - sqrt(2), x - y/(k^2 + k), y^2 - 2*k^2",
			primes: []string{
				"z - sqrt(2), y - sqrt(2)*k, x - sqrt(2)/(k + 1)",
				"z - sqrt(2), y + sqrt(2)*k, x + sqrt(2)/(k + 1)",
			},
			contains: true,
		},
		{
			a: "y - x^2, z - x^3", b: "x*y - z, x^2 - y", basis: "y^2 - x*z, x*y - z, x^2 - y",
			eliminated: "y^3 - z^2", intersection: "y^2 - x*z, x*y - z, x^2 - y", radical: "y^2 - x*z, x*y - z, x^2 - y",
			primes: []string{"y^2 - x*z, x*y - z, x^2 - y"}, dimension: 1, contains: true, equal: true,
		},
		{b: "x", primes: []string{""}, dimension: 3},
		{a: "x, x - 1", b: "y", basis: "1", eliminated: "1", intersection: "y", radical: "1", dimension: -1, contains: true},
		{
			a: "2^70*x^2 - 3^50*x*y, x*z", b: "y", basis: "x*z, x^2 - 3^50/2^70*x*y",
			intersection: "x*y*z, x^2*y - 3^50/2^70*x*y^2", radical: "x*z, x^2 - 3^50/2^70*x*y",
			primes: []string{"x", "z, x - 3^50/2^70*y"}, dimension: 2,
		},
	}
	forEachBackend(t, len(cases), 1, func(t *testing.T, backend bridge.Backend, i int) {
		c := cases[i]
		in := ideals(t, c.header, append([]string{c.a, c.b, c.basis, c.eliminated, c.intersection, c.radical}, c.primes...)...)
		want := answers{format(in[2]), format(in[3]), format(in[4]), format(in[5]), format(in[6:]...), c.dimension, c.contains, c.equal}
		if got, err := ask(t.Context(), backend, in[0], in[1]); err != nil || got != want {
			t.Errorf("got %+v, %v\nwant %+v", got, err, want)
		}
	})
}

func TestHighExponents(t *testing.T) {
	forEachBackend(t, 1, 1, func(t *testing.T, backend bridge.Backend, _ int) {
		in := ideals(t, "", "x^700001 - y, z - y", "y - z, x^700001 - z")
		if got, err := backend.GroebnerBasis(t.Context(), in[0]); err != nil || format(got) != format(in[1]) {
			t.Errorf("got %s, %v", format(got), err)
		}
	})
}

// randomIdeal has products for generators, so that it tends to be neither prime nor radical.
func randomIdeal(random *rand.Rand, generators int) bridge.Ideal {
	factor := func() (f bridge.Polynomial) {
		for f.Degree() < 1 {
			for range 3 {
				term := exact.Const(exact.Frac(random.Int64N(9)-4, 1+random.Int64N(2)))
				for range random.IntN(5) / 2 {
					term = term.Mul(exact.Var(random.IntN(3)))
				}
				f = f.Add(term)
			}
		}
		return f
	}
	ideal, shared := bridge.Ideal{Ring: bridge.Ring{Variables: []string{"x", "y", "z"}}}, factor()
	for range generators {
		choices := []bridge.Polynomial{factor(), shared, shared.Mul(shared)}
		ideal.Generators = append(ideal.Generators, factor().Mul(choices[random.IntN(len(choices))]))
	}
	return ideal
}

func TestRandomIdeals(t *testing.T) {
	reference := native.New(native.Options{CacheBytes: -1})
	forEachBackend(t, 20, 2, func(t *testing.T, backend bridge.Backend, seed int) {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		a, b := randomIdeal(random, 2+seed%2), randomIdeal(random, 1)
		if seed%3 == 0 {
			b.Generators[0] = b.Generators[0].Mul(a.Generators[0])
		}
		// Other generators of the same ideal make this a test of the reference too.
		shuffled := bridge.Ideal{Ring: a.Ring, Generators: append(slices.Clone(a.Generators[1:]), a.Generators[0].Add(a.Generators[1]))}
		want, err := ask(t.Context(), reference, shuffled, b)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := ask(t.Context(), backend, a, b); err != nil || got != want {
			t.Errorf("for %s and %s\ngot %+v, %v\nwant %+v", format(a), format(b), got, err, want)
		}
	})
}
