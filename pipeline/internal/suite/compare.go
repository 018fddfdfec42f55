package suite

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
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

// idealDifference tries the cheap tests first: the same generators as they are
// written, and then once expanded.
func idealDifference(ctx context.Context, backend bridge.Backend, ring bridge.Ring, got, expected []bridge.Equation) (string, error) {
	if slices.Equal(spellings(ring, got), spellings(ring, expected)) {
		return "", nil
	}
	a, err := expand(ctx, ring, got)
	if err != nil {
		return "", err
	}
	b, err := expand(ctx, ring, expected)
	if err != nil || slices.Equal(keys(a), keys(b)) {
		return "", err
	}
	if equal, err := backend.Equal(ctx, a, b); equal || err != nil {
		return "", err
	}
	for _, side := range []struct {
		equations     []bridge.Equation
		own, opposite bridge.Ideal
		format        string
	}{
		{expected, b, a, "the answer does not imply %s = 0"},
		{got, a, b, "the .want file does not imply %s = 0"},
	} {
		for i, f := range side.own.Generators {
			if contained, err := backend.Contains(ctx, side.opposite, f); !contained {
				return fmt.Sprintf(side.format, exact.FormatIn(ring, side.equations[i].Value, side.equations[i].Coordinates)), err
			}
		}
	}
	return "", fmt.Errorf("%s finds that two ideals differ, yet each holds the other", backend.Name())
}

func spellings(ring bridge.Ring, equations []bridge.Equation) []string {
	texts := make([]string, len(equations))
	for i, equation := range equations {
		texts[i] = exact.FormatIn(ring, exact.Primitive(equation.Value), equation.Coordinates)
	}
	slices.Sort(texts)
	return texts
}

func keys(ideal bridge.Ideal) []string {
	texts := make([]string, len(ideal.Generators))
	for i, f := range ideal.Generators {
		texts[i] = exact.Key(exact.Primitive(f))
	}
	slices.Sort(texts)
	return texts
}

func expand(ctx context.Context, ring bridge.Ring, equations []bridge.Equation) (bridge.Ideal, error) {
	ideal := bridge.Ideal{Ring: ring}
	for _, equation := range equations {
		f := equation.Value
		if equation.Coordinates != nil {
			var err error
			if f, err = exact.Substitute(ctx, f, equation.Coordinates); err != nil {
				return bridge.Ideal{}, err
			}
		}
		ideal.Generators = append(ideal.Generators, f)
	}
	return ideal, nil
}
