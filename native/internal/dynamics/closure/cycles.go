package closure

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/spectrum"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/group"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// A cycle is a closed walk with the group of its matrix, which is nil if it is of no use.
type cycle struct {
	walk
	group *group.Group
}

// A matrix is what a letter stands for.
type matrix struct {
	key      cache.Key
	exact    exact.Matrix
	operator system.Operator
	dense    modlinalg.Matrix
}

// commonOrders is a multiple of the orders that small matrices of finite order
// usually have, so one power of such a matrix is idempotent. In a small field that
// would be true of too many others.
const commonOrders = 16 * 9 * 5 * 7

// grow returns a piece of higher dimension that a cycle sweeps v into, or nil. It
// tries the cycles that have served at the location before, and then some walks.
func (s *search) grow(v *visit, walks []walk) (*visit, error) {
	at := &s.sites[v.location]
	for _, known := range at.cycles {
		if larger, err := s.sweepBy(v, known); larger != nil || err != nil {
			return larger, err
		}
	}
	for _, w := range walks {
		c, err := s.cycleOf(w)
		if err != nil {
			return nil, err
		}
		if c.group == nil || slices.Contains(at.cycles, c) {
			continue
		}
		if larger, err := s.sweepBy(v, c); larger != nil || err != nil {
			trace.Route(s.ctx, "cycle", "a closed walk of %d edges enlarges a piece of dimension %d", len(c.edges), v.dimension())
			at.cycles = append(at.cycles, c)
			return larger, err
		}
	}
	return nil, nil
}

func (s *search) sweepBy(v *visit, c *cycle) (*visit, error) {
	if !c.group.Singular() && v.keptBy(c.group.Directions(v.witness())...) {
		return nil, nil
	}
	swept := s.sweep(v.piece, c.group)
	if !swept.gained || !s.repeatable(c, v.witness()) || !s.repeatable(c, swept.witness()) {
		return nil, nil
	}
	swept, err := s.dwell(swept, v.location)
	if err != nil {
		return nil, err
	}
	larger := &visit{piece: swept, location: v.location, previous: v.previous, edge: v.edge}
	// A singular map loses dimensions that the flows along its walk may give back.
	if larger.dimension() <= v.dimension() && len(s.Flows) > 0 {
		if larger, err = s.around(larger, c.edges); err != nil {
			return nil, err
		}
	}
	switch {
	case s.plainlyCovered(larger):
		return nil, nil
	case larger.dimension() <= v.dimension():
		// It still holds the infinitely many images of v, and other cycles may enlarge it.
		return nil, s.push(larger)
	}
	return larger, nil
}

// around takes a piece round a closed walk, if the guards allow and it does not shrink.
func (s *search) around(v *visit, edges []int) (*visit, error) {
	next := v
	for _, e := range edges {
		if !s.passes(e, next.witness()) {
			return v, nil
		}
		var err error
		if next, err = s.cross(next, e); err != nil {
			return nil, err
		}
	}
	if next.dimension() < v.dimension() {
		return v, nil
	}
	return next, nil
}

func (s *search) cycleOf(w walk) (*cycle, error) {
	codes := []uint32{uint32(len(w.edges))}
	for _, e := range w.edges {
		codes = append(codes, uint32(e))
	}
	for _, l := range w.word {
		codes = append(codes, uint32(l.index)<<2|uint32(l.kind))
	}
	name := wordsKey(codes)
	if s.cycles[name] == nil {
		g, err := s.groupOf(w.word)
		if err != nil && !errors.Is(err, exact.ErrTooLarge) {
			return nil, err
		}
		s.cycles[name] = &cycle{walk: w, group: g}
	}
	return s.cycles[name], nil
}

// groupOf returns nil for a word whose powers are few.
func (s *search) groupOf(word []letter) (*group.Group, error) {
	var factors []*matrix
	product, content := modlinalg.Identity(s.Space.Len()), cache.Describe("cycle")
	for _, l := range word {
		if l.kind == guardLetter {
			continue
		}
		m, err := s.matrixOf(l)
		if err != nil {
			return nil, err
		}
		factors, product = append(factors, m), modlinalg.Mul(s.field, m.dense, product)
		content.Include(m.key)
	}
	if len(factors) == 0 {
		return nil, nil
	}
	if s.field.P > commonOrders*commonOrders {
		if power := modlinalg.Power(s.field, product, commonOrders); slices.Equal(modlinalg.Mul(s.field, power, power).Data, power.Data) {
			return nil, nil
		}
	}
	source := group.Source{Key: content.Key(), Kind: spectrum.Multiplicative, Build: func(ctx context.Context) (exact.Matrix, error) {
		product := factors[0].exact
		for i := 1; i < len(factors) && ctx.Err() == nil; i++ {
			product = factors[i].exact.Mul(product)
		}
		return product, ctx.Err()
	}}
	g, err := group.Close(s.ctx, s.problem.Cache, source, s.Point)
	if err != nil || g.Dimension() == 0 {
		return nil, err
	}
	return g, nil
}

func (s *search) matrixOf(l letter) (*matrix, error) {
	if err := s.ctx.Err(); s.letters[l] != nil || err != nil {
		return s.letters[l], err
	}
	var m matrix
	var err error
	if l.kind == resetLetter {
		m.key = cache.Describe("reset").Include(s.problem.spaceKey).Include(s.System.Resets[l.index].Key()).Key()
		m.exact, err = s.System.Matrix(s.ctx, s.Space, system.Action{Index: l.index})
	} else {
		m.key = s.problem.Flow(l.index).Key
		m.exact, err = s.problem.Dwell(s.ctx, l.index)
	}
	if err != nil {
		return nil, err
	}
	if m.operator, err = system.Specialise(s.Point, m.exact); err != nil {
		return nil, err
	}
	m.dense = m.operator.Dense()
	s.letters[l] = &m
	return &m, nil
}
