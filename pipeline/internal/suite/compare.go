package suite

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/chart"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// Difference describes the first way in which an answer differs from the
// expected one, whose ring extends its own. It is empty if the statuses and all
// the ideals are equal.
func Difference(ctx context.Context, backend bridge.Backend, got, expected *bridge.Result) (string, error) {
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
		difference, err := idealDifference(ctx, backend, expected.Ring, location.Equations, equations)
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
func idealDifference(ctx context.Context, backend bridge.Backend, ring bridge.Ring, got, expected []bridge.Equation) (string, error) {
	if slices.Equal(spellings(ring, got), spellings(ring, expected)) {
		return "", nil
	}
	shared, err := chart.Of(ctx, len(ring.Variables), queries(slices.Concat(got, expected)))
	if err != nil {
		return "", err
	}
	difference, err := differenceIn(ctx, backend, ring, shared, got, expected)
	if difference != "" && shared.Loose { // Ideals that differ there may yet be equal.
		return differenceIn(ctx, backend, ring, chart.Plain(len(ring.Variables)), got, expected)
	}
	return difference, err
}

func differenceIn(ctx context.Context, backend bridge.Backend, ring bridge.Ring, c chart.Chart, got, expected []bridge.Equation) (string, error) {
	answer, err := c.Ideal(ctx, queries(got))
	if err != nil {
		return "", err
	}
	file, err := c.Ideal(ctx, queries(expected))
	if err != nil {
		return "", err
	}
	charted := ring
	charted.Variables = make([]string, len(c.Coordinates))
	for _, side := range []struct {
		equations     []bridge.Equation
		own, opposite []exact.Poly
		format        string
	}{
		{expected, file, answer, "the answer does not imply %s = 0"},
		{got, answer, file, "the .want file does not imply %s = 0"},
	} {
		i, err := firstOutside(ctx, backend, side.own, bridge.Ideal{Ring: charted, Generators: side.opposite})
		if err != nil {
			return "", err
		}
		if i >= 0 {
			return fmt.Sprintf(side.format, side.equations[i].Format(ring)), nil
		}
	}
	return "", nil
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
	converted := make([]query.Equation, len(equations))
	for i, e := range equations {
		converted[i] = query.Equation{Value: e.Value, Coordinates: e.Coordinates}
	}
	return converted
}

func spellings(ring bridge.Ring, equations []bridge.Equation) []string {
	texts := make([]string, len(equations))
	for i, equation := range equations {
		texts[i] = exact.FormatIn(ring, exact.Primitive(equation.Value), equation.Coordinates)
	}
	slices.Sort(texts)
	return texts
}
