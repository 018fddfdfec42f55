package suite

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/chart"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
	"github.com/zariski/zariski/native"
)

// A Comparer compares answers with expected ones.
type Comparer struct {
	Backend bridge.Backend
	// Patience is how long an exact comparison of two rational ideals may take before they are compared modulo a prime instead.
	Patience time.Duration
	// Modular is set once that has happened.
	Modular bool
}

// Difference describes the first way in which an answer differs from the
// expected one, whose ring extends its own. It is empty if the statuses and all
// the ideals are equal.
func (c *Comparer) Difference(ctx context.Context, got, expected *bridge.Result) (string, error) {
	if got.Status != expected.Status {
		return fmt.Sprintf("the status is %s, not %s", got.Status, expected.Status), nil
	}
	unmatched := map[string][]bridge.Equation{}
	for _, location := range expected.Locations {
		unmatched[location.Name] = location.Equations
	}
	for _, location := range got.Locations {
		equations, ok := unmatched[location.Name]
		if !ok {
			return "the .want file lacks the location " + location.Name, nil
		}
		delete(unmatched, location.Name)
		difference, err := c.idealDifference(ctx, expected.Ring, location.Equations, equations)
		if err != nil {
			return "", err
		}
		if difference != "" {
			return "at " + location.Name + ", " + difference, nil
		}
	}
	for _, location := range expected.Locations {
		if _, ok := unmatched[location.Name]; ok {
			return "the model has no location " + location.Name, nil
		}
	}
	return "", nil
}

// idealDifference compares two lists of equations in a chart in which none has to be expanded.
func (c *Comparer) idealDifference(ctx context.Context, ring bridge.Ring, got, expected []bridge.Equation) (string, error) {
	if slices.Equal(spellings(ring, got), spellings(ring, expected)) {
		return "", nil
	}
	shared, err := chart.Of(ctx, len(ring.Variables), queries(slices.Concat(got, expected)))
	if err != nil {
		return "", err
	}
	difference, err := c.differenceIn(ctx, ring, shared, got, expected)
	if difference != "" && shared.Loose { // Ideals that differ there may yet be equal.
		return c.differenceIn(ctx, ring, chart.Plain(len(ring.Variables)), got, expected)
	}
	return difference, err
}

func (c *Comparer) differenceIn(ctx context.Context, ring bridge.Ring, shared chart.Chart, got, expected []bridge.Equation) (string, error) {
	answer, err := shared.Ideal(ctx, queries(got))
	if err != nil {
		return "", err
	}
	file, err := shared.Ideal(ctx, queries(expected))
	if err != nil {
		return "", err
	}
	charted := bridge.Ring{Parameters: ring.Parameters, Numbers: ring.Numbers}
	for v := range shared.Coordinates {
		charted.Variables = append(charted.Variables, fmt.Sprint("x", v))
	}
	limited := ctx
	if !slices.ContainsFunc(slices.Concat(answer, file), func(f exact.Poly) bool { return !exact.IsRational(f) }) {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, c.Patience)
		defer cancel()
	}
	for _, side := range []struct {
		equations     []bridge.Equation
		own, opposite []exact.Poly
		format        string
	}{
		{expected, file, answer, "the answer does not imply %s = 0"},
		{got, answer, file, "the .want file does not imply %s = 0"},
	} {
		switch i, err := firstOutside(limited, c.Backend, side.own, bridge.Ideal{Ring: charted, Generators: side.opposite}); {
		case err != nil && limited.Err() != nil && ctx.Err() == nil:
			c.Modular = true
			return modularDifference(ctx, charted, answer, file)
		case err != nil:
			return "", err
		case i >= 0:
			return fmt.Sprintf(side.format, side.equations[i].Format(ring)), nil
		}
	}
	return "", nil
}

// modularDifference compares two rational ideals modulo a prime that is drawn afresh, so that no input is always unlucky.
func modularDifference(ctx context.Context, ring bridge.Ring, a, b []exact.Poly) (string, error) {
	prime := uint32(0)
	for !big.NewInt(int64(prime)).ProbablyPrime(0) {
		prime = 1<<30 | rand.Uint32N(1<<30)
	}
	var bases [2][]string
	for i, generators := range [][]exact.Poly{a, b} {
		var err error
		if bases[i], err = native.GroebnerText(ctx, bridge.Ideal{Ring: ring, Generators: mapped(generators, exact.Primitive)}, prime, false); err != nil {
			return "", err
		}
	}
	if slices.Equal(bases[0], bases[1]) {
		return "", nil
	}
	return fmt.Sprintf("the ideals differ modulo %d", prime), nil
}

func mapped[From, To any](list []From, change func(From) To) []To {
	changed := make([]To, len(list))
	for i, member := range list {
		changed[i] = change(member)
	}
	return changed
}

// firstOutside returns the position of the first polynomial that an ideal lacks, or -1.
// It finds a Gröbner basis only if one of them is not among the generators.
func firstOutside(ctx context.Context, backend bridge.Backend, fs []exact.Poly, ideal bridge.Ideal) (int, error) {
	generators := map[string]bool{}
	for _, g := range ideal.Generators {
		generators[exact.Key(exact.Monic(g))] = true
	}
	basis := sync.OnceValues(func() (bridge.Ideal, error) { return backend.GroebnerBasis(ctx, ideal) })
	for i, f := range fs {
		if generators[exact.Key(exact.Monic(f))] {
			continue
		}
		divisors, err := basis()
		if err == nil {
			f, err = exact.Reduce(ctx, f, divisors.Generators)
		}
		if err != nil || !f.IsZero() {
			return i, err
		}
	}
	return -1, nil
}

func queries(equations []bridge.Equation) []query.Equation {
	return mapped(equations, func(e bridge.Equation) query.Equation {
		return query.Equation{Value: e.Value, Coordinates: e.Coordinates}
	})
}

func spellings(ring bridge.Ring, equations []bridge.Equation) []string {
	texts := make([]string, len(equations))
	for i, equation := range equations {
		texts[i] = exact.FormatIn(ring, exact.Primitive(equation.Value), equation.Coordinates)
	}
	slices.Sort(texts)
	return texts
}
