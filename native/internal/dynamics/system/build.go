package system

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/real/region"
	"github.com/zariski/zariski/native/internal/trace"
)

// Build normalises an automaton. A staying condition joins the initial
// conditions of its location and the guards of the edges in and out. The notes
// say what was assumed of the initial sets.
func Build(ctx context.Context, a *bridge.Automaton) (s *System, notes []string, err error) {
	if err := Validate(a); err != nil {
		return nil, nil, err
	}
	defer trace.Phase(ctx, "initial sets and guards")()
	b := builder{automaton: a, interned: map[cache.Key]int{}}
	b.system = &System{
		Vars:   len(a.Ring.Variables),
		Domain: lift.Domain{Params: len(a.Ring.Parameters), Numbers: a.Ring.Numbers},
	}
	for _, location := range a.Locations {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		b.addLocation(location)
	}
	for origin, edge := range a.Edges {
		if err := b.addEdge(ctx, origin, edge); err != nil {
			return nil, nil, err
		}
	}
	for origin, initial := range a.Initial {
		if err := b.addStarts(ctx, origin); err != nil {
			return nil, nil, fmt.Errorf("initial states of %s: %w", a.Locations[initial.Location].Name, err)
		}
	}
	return b.system, b.notes, nil
}

type builder struct {
	automaton *bridge.Automaton
	system    *System
	interned  map[cache.Key]int
	notes     []string
}

func (b *builder) addLocation(location bridge.Location) {
	var normal Location
	moving := slices.DeleteFunc(slices.Clone(location.Flow), func(u bridge.Update) bool { return u.Value.IsZero() })
	if len(moving) > 0 {
		normal.Flows = append(normal.Flows, b.flow(moving))
	}
	normal.Inputs = freeVariables(location.Flow)
	normal.Flows = append(normal.Flows, b.translations(normal.Inputs)...)
	b.system.Locations = append(b.system.Locations, normal)
}

func (b *builder) addEdge(ctx context.Context, origin int, edge bridge.Edge) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	normal := Edge{From: edge.From, To: edge.To, Origin: origin, Reset: b.reset(edge.Reset), Free: freeVariables(edge.Reset)}
	normal.Translations = b.translations(normal.Free)
	conditions, err := Enabling(ctx, b.automaton, edge)
	if err != nil {
		return err
	}
	if len(conditions) > 0 {
		var feasible bool
		normal.Zero, _, feasible, err = region.Relax(ctx, conditions)
		if err != nil || !feasible {
			return err
		}
	}
	// A strict inequality is dropped like any other, not read as a disequality.
	for _, condition := range conditions {
		if condition.Relation == bridge.NonZero && condition.Value.Degree() > 0 {
			normal.NonZero = append(normal.NonZero, condition.Value)
		}
	}
	from := &b.system.Locations[edge.From]
	from.Out = append(from.Out, len(b.system.Edges))
	b.system.Edges = append(b.system.Edges, normal)
	return nil
}

// Enabling returns what must hold just before an edge is taken: its guard, the
// staying conditions of its source, and those of its target that do not rest on
// a freely chosen value.
func Enabling(ctx context.Context, a *bridge.Automaton, edge bridge.Edge) ([]bridge.Condition, error) {
	conditions := slices.Concat(edge.Guard, a.Locations[edge.From].While)
	arriving := a.Locations[edge.To].While
	if len(arriving) == 0 || len(edge.Reset) == 0 {
		return append(conditions, arriving...), nil
	}
	images, free := assign(Identity(len(a.Ring.Variables)), edge.Reset), freeVariables(edge.Reset)
	for _, condition := range arriving {
		if mentions(free, condition.Value) {
			continue
		}
		before, err := exact.Substitute(ctx, condition.Value, images)
		if err != nil {
			return nil, err
		}
		conditions = append(conditions, bridge.Condition{Value: before, Relation: condition.Relation})
	}
	return conditions, nil
}

func (b *builder) flow(updates []bridge.Update) int {
	return b.intern("flow", &b.system.Flows, updates, func(n int) Map { return make(Map, n) })
}

func (b *builder) reset(updates []bridge.Update) int {
	changing := slices.DeleteFunc(slices.Clone(updates), func(u bridge.Update) bool { return u.Value.Equal(exact.Var(u.Variable)) })
	if len(changing) == 0 {
		return Unchanged
	}
	return b.intern("reset", &b.system.Resets, changing, Identity)
}

func (b *builder) translations(variables []int) []int {
	var flows []int
	for _, v := range variables {
		flows = append(flows, b.flow([]bridge.Update{{Variable: v, Value: exact.Const(exact.Int(1))}}))
	}
	return flows
}

func (b *builder) intern(kind string, maps *[]Map, updates []bridge.Update, blank func(vars int) Map) int {
	content := cache.Describe(kind)
	for _, update := range updates {
		content.Int(update.Variable).Text(exact.Key(update.Value))
	}
	key := content.Key()
	if _, known := b.interned[key]; !known {
		b.interned[key] = len(*maps)
		*maps = append(*maps, assign(blank(b.system.Vars), updates))
	}
	return b.interned[key]
}

// Identity is the reset that changes nothing.
func Identity(vars int) Map {
	images := make(Map, vars)
	for v := range images {
		images[v] = exact.Var(v)
	}
	return images
}

func assign(m Map, updates []bridge.Update) Map {
	for _, update := range updates {
		m[update.Variable] = update.Value
	}
	return m
}

func freeVariables(updates []bridge.Update) []int {
	var free []int
	for _, update := range updates {
		if update.Free {
			free = append(free, update.Variable)
		}
	}
	return free
}
