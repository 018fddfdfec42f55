package resultjson

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
)

type closure struct {
	Dimension int    `json:"dimension"`
	Parts     []part `json:"parts"`
}

// A part has either symbols and a state, or a path.
type part struct {
	Symbols []string          `json:"symbols,omitzero"`
	State   map[string]string `json:"state,omitzero"`
	Path    *path             `json:"path,omitempty"`
}

type path struct {
	Start string `json:"start"`
	Legs  []leg  `json:"legs"`
}

type leg struct {
	// Edges count from 1. Locations has the target of each, for people; it is not read.
	Edges     []int    `json:"edges"`
	Locations []string `json:"locations"`
	Repeated  bool     `json:"repeated"`
}

func encodeClosure(a *bridge.Automaton, r *bridge.Result, c *bridge.Closure) *closure {
	if c == nil {
		return nil
	}
	encoded := &closure{Dimension: c.Dimension, Parts: make([]part, len(c.Parts))}
	for i, p := range c.Parts {
		if p.Path != nil {
			encoded.Parts[i].Path = encodePath(a, p.Path)
			continue
		}
		symbolic := r.Ring
		symbolic.Variables = p.Symbols
		encoded.Parts[i] = part{Symbols: neverNull(p.Symbols), State: map[string]string{}}
		for v, value := range p.State {
			if r.Observed == nil || slices.Contains(r.Observed, v) {
				encoded.Parts[i].State[r.Ring.Variables[v]] = symbolic.Format(value)
			}
		}
	}
	return encoded
}

func encodePath(a *bridge.Automaton, p *bridge.Path) *path {
	encoded := &path{Start: a.Locations[p.Start].Name, Legs: make([]leg, len(p.Legs))}
	for i, l := range p.Legs {
		encoded.Legs[i].Repeated = l.Repeated
		for _, edge := range l.Edges {
			encoded.Legs[i].Edges = append(encoded.Legs[i].Edges, edge+1)
			encoded.Legs[i].Locations = append(encoded.Legs[i].Locations, a.Locations[a.Edges[edge].To].Name)
		}
	}
	return encoded
}

func (d *decoder) closure(ctx context.Context, c *closure) (*bridge.Closure, error) {
	if c == nil {
		return nil, nil
	}
	decoded := &bridge.Closure{Dimension: c.Dimension, Parts: make([]bridge.Part, len(c.Parts))}
	for i, p := range c.Parts {
		var err error
		if p.Path != nil {
			decoded.Parts[i].Path, err = d.path(p.Path)
		} else {
			decoded.Parts[i], err = d.state(ctx, p)
		}
		if err != nil {
			return nil, fmt.Errorf("part %d: %w", i+1, err)
		}
	}
	return decoded, nil
}

func (d *decoder) state(ctx context.Context, p part) (decoded bridge.Part, err error) {
	if len(p.Symbols) > 0 {
		decoded.Symbols = p.Symbols
	}
	for v, name := range d.ring.Variables {
		text, given := p.State[name]
		if !given && (d.observed == nil || slices.Contains(d.observed, v)) {
			return decoded, fmt.Errorf("the state leaves out %q", name)
		} else if !given {
			text = "0"
		}
		value, err := d.polynomial(ctx, p.Symbols, text)
		if err != nil {
			return decoded, fmt.Errorf("the state of %q: %w", name, err)
		}
		decoded.State = append(decoded.State, value)
	}
	return decoded, nil
}

func (d *decoder) path(p *path) (*bridge.Path, error) {
	a := d.automaton
	decoded := &bridge.Path{Start: slices.IndexFunc(a.Locations, func(l bridge.Location) bool { return l.Name == p.Start })}
	if decoded.Start < 0 {
		return nil, fmt.Errorf("the model has no location %q", p.Start)
	}
	at := decoded.Start
	for _, l := range p.Legs {
		edges, from := make([]int, len(l.Edges)), at
		for i, edge := range l.Edges {
			if edge < 1 || edge > len(a.Edges) || a.Edges[edge-1].From != at {
				return nil, fmt.Errorf("no edge %d leaves %q", edge, a.Locations[at].Name)
			}
			edges[i], at = edge-1, a.Edges[edge-1].To
		}
		if l.Repeated && at != from {
			return nil, errors.New("a repeated leg must end where it starts")
		}
		decoded.Legs = append(decoded.Legs, bridge.Leg{Edges: edges, Repeated: l.Repeated})
	}
	return decoded, nil
}
