package system

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/region"
)

// addStarts adds the components of one of the automaton's initial sets.
func (b *builder) addStarts(ctx context.Context, origin int) error {
	initial := b.automaton.Initial[origin]
	while := b.automaton.Locations[initial.Location].While
	closure, err := b.close(ctx, initial.Conditions, while)
	if err == nil && specialOnly(closure) && len(while) > 0 {
		closure, err = b.closeAsFarAsAllowed(ctx, initial, closure)
	}
	if err != nil {
		return err
	}
	b.system.Domain.Numbers = closure.Numbers
	b.system.Assumed = append(b.system.Assumed, closure.Assumptions...)
	for _, component := range closure.Components {
		b.system.Starts = append(b.system.Starts, Start{Location: initial.Location, Origin: origin, Component: component})
	}
	for _, note := range closure.Notes {
		if !slices.Contains(b.notes, note) {
			b.notes = append(b.notes, note)
		}
	}
	return nil
}

func (b *builder) close(ctx context.Context, conditions ...[]bridge.Condition) (region.Closure, error) {
	ring := b.automaton.Ring
	ring.Numbers = b.system.Domain.Numbers
	return region.Close(ctx, ring, slices.Concat(conditions...))
}

// specialOnly reports whether a set has states at special values of the parameters at most.
func specialOnly(closure region.Closure) bool {
	return len(closure.Components) == 0 && len(closure.Assumptions) > 0
}

// closeAsFarAsAllowed is for a symbolic start, such as u = u0, that a staying condition
// allows only at special values. To call the location unreachable would help nobody, so
// the conditions in the way are left out, those on inputs first. That only adds states.
func (b *builder) closeAsFarAsAllowed(ctx context.Context, initial bridge.Region, whole region.Closure) (region.Closure, error) {
	location := b.automaton.Locations[initial.Location]
	staying, _, _, err := region.Relax(ctx, location.While)
	if err != nil {
		return whole, err
	}
	var kept, onStates, onInputs []bridge.Condition
	bound, inputs := exact.Variables(staying...), freeVariables(location.Flow)
	for _, condition := range initial.Conditions {
		switch {
		case !exact.HasParams(condition.Value) || !mentions(bound, condition.Value):
			kept = append(kept, condition)
		case mentions(inputs, condition.Value):
			onInputs = append(onInputs, condition)
		default:
			onStates = append(onStates, condition)
		}
	}
	closure, err := b.close(ctx, kept, location.While)
	if err != nil || len(closure.Components) == 0 {
		return whole, err
	}
	for _, condition := range slices.Concat(onStates, onInputs) {
		smaller, err := b.close(ctx, kept, []bridge.Condition{condition}, location.While)
		if err != nil {
			return whole, err
		}
		if len(smaller.Components) > 0 {
			closure, kept = smaller, append(kept, condition)
		}
	}
	for i := range closure.Components {
		closure.Components[i].Dense = false
	}
	return closure, nil
}
