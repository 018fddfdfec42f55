package sampled

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// The prices of a call of a vector kernel, of one entry in it, of a step, and of a row of a Gröbner basis computation.
const callWork, entryWork, stepWork, basisWork = 12, 0.3, 500, 4000

type stepKind int

const (
	// begin draws from the start at index.
	begin stepKind = iota
	// cut finds where the equations so far meet the guard of the edge at index, or no guard if that is negative.
	cut
	// enter draws from each component of a cut.
	enter
	wait
	// jump takes the edge at index.
	jump
)

// A step is a move of a run, without its numbers, so that it can be made again modulo another prime.
type step struct {
	kind            stepKind
	after           *step
	index, location int
	// order is that of the jets after the step, and waits counts the waits up to it.
	order, waits int
	// random is set if the step may end elsewhere when it is made again.
	random bool
	// raised is the same step with jets of a higher order, once that has been planned.
	raised *step
}

// A machine makes steps at one point, and gathers the values of the columns after them.
type machine struct {
	*model
	budget  *budget.Budget
	point   lift.Point
	ring    modpoly.Ring
	random  *rand.Rand
	known   [][]exact.Poly
	columns []*columns
	spans   []*modlinalg.Span
	// plan lists the cuts, and the steps that enlarged a span.
	plan []*step
	// cutBy has the relations that each cut used.
	cutBy map[*step][]modpoly.Poly

	programs map[*formula]program
	starts   map[int][]source
	cuts     map[*step][]source
	jets     map[*step][]jet
}

func newMachine(m *model, b *budget.Budget, point lift.Point, known [][]exact.Poly, columns []*columns) *machine {
	run := &machine{
		model: m, budget: b, point: point, ring: modpoly.Ring{Field: point.Field, Vars: m.Vars}, known: known, columns: columns,
		random: rand.New(rand.NewPCG(uint64(point.Field.P), 0x5a)), cutBy: map[*step][]modpoly.Poly{},
		programs: map[*formula]program{}, starts: map[int][]source{}, cuts: map[*step][]source{}, jets: map[*step][]jet{},
	}
	for _, c := range columns {
		run.spans = append(run.spans, modlinalg.NewSpan(point.Field, len(c.monomials)))
	}
	return run
}

func (m *machine) full(location int) bool {
	return m.spans[location].Rank() == len(m.columns[location].monomials)
}

func (m *machine) relations(ctx context.Context, location int) ([]modpoly.Poly, error) {
	if m.full(location) {
		return nil, nil
	}
	rank := float64(m.spans[location].Rank())
	if err := m.budget.Spend(entryWork * rank * rank * float64(len(m.columns[location].monomials)) / 4); err != nil {
		return nil, err
	}
	return m.columns[location].relations(ctx, m.ring, m.spans[location])
}

// record makes a step, and reports whether the values of the columns after it enlarge the span at its location.
func (m *machine) record(ctx context.Context, s *step) (novel bool, err error) {
	if m.full(s.location) {
		return false, nil
	}
	jets, err := m.make(ctx, s)
	if err != nil {
		return false, err
	}
	c, span, f := m.columns[s.location], m.spans[s.location], m.point.Field
	row := make([]uint32, len(c.gates))
	for _, at := range jets {
		if err := m.budget.Spend(productWork(at) * float64(len(c.formula.Gates))); err != nil {
			return false, err
		}
		// Each residue of the values is a functional. A random combination of them is new if any is.
		values, weights := c.formula.monomials(at), make([]uint32, at.width())
		for tries := len(weights); tries > 0; tries-- {
			work := (callWork+entryWork*float64(len(weights)+span.Rank()/2))*float64(len(row)) + callWork*float64(span.Rank())
			if err := m.budget.Meter(ctx, work).Err(); err != nil {
				return false, err
			}
			for i := range weights {
				weights[i] = f.Random(m.random)
			}
			for i, g := range c.gates {
				row[i] = f.Dot(weights, values.Row(g))
			}
			if !span.Add(row) {
				break
			}
			novel = true
		}
	}
	if novel {
		m.plan = append(m.plan, s)
	}
	return novel, nil
}

func productWork(at jet) float64 {
	width := float64(at.width())
	return width * (callWork + entryWork*width/2)
}

// make returns the jets after a step, of which there are none if a guard forbids it.
func (m *machine) make(ctx context.Context, s *step) (jets []jet, err error) {
	if jets, made := m.jets[s]; made {
		return jets, nil
	}
	if err := m.budget.Meter(ctx, stepWork+callWork*float64(m.Vars)).Err(); err != nil {
		return nil, err
	}
	if s.kind == begin || s.kind == enter {
		jets, err = m.draw(ctx, s)
	} else {
		jets, err = m.move(ctx, s)
	}
	if err == nil {
		m.jets[s] = jets
	}
	return jets, err
}

func (m *machine) draw(ctx context.Context, s *step) ([]jet, error) {
	ctx, sources := m.budget.Meter(ctx, basisWork), m.cuts[s.after]
	if s.kind == begin {
		if m.starts[s.index] == nil {
			basis, err := residues(m.point, m.ring, m.Starts[s.index].Basis)
			if err != nil {
				return nil, err
			}
			start, err := newSource(ctx, m.ring, basis, m.Starts[s.index].Irreducible)
			if err != nil {
				return nil, err
			}
			m.starts[s.index] = []source{start}
		}
		sources = m.starts[s.index]
	}
	var jets []jet
	for _, from := range sources {
		points, err := from.draw(ctx, m.random)
		if err != nil {
			return nil, err
		}
		jets = append(jets, points...)
	}
	return jets, nil
}

func (m *machine) move(ctx context.Context, s *step) (after []jet, err error) {
	before, err := m.make(ctx, s.after)
	for i := 0; i < len(before) && err == nil; i++ {
		var next jet
		if s.kind == wait {
			next, err = m.wait(before[i], s)
		} else {
			next, err = m.jump(before[i].truncated(s.order), s.index)
		}
		if next.order > 0 {
			after = append(after, next)
		}
	}
	return after, err
}

// program specialises a formula, and pays for some products and sums with each of its gates and terms.
func (m *machine) program(c *formula, gateWork, termWork float64) (p program, err error) {
	p, known := m.programs[c]
	if !known {
		if p, err = c.at(m.point); err != nil {
			return p, err
		}
		m.programs[c], termWork = p, termWork+stepWork/4
	}
	return p, m.budget.Spend(gateWork*float64(len(c.Gates)) + termWork*float64(c.terms()))
}

func (m *machine) wait(from jet, s *step) (jet, error) {
	if s.order >= int(m.point.Field.P) {
		return jet{}, fmt.Errorf("%w: a series is longer than the prime", lift.ErrUnlucky)
	}
	order, rows := float64(s.order), float64(min(from.order, s.order)*from.block())
	p, err := m.program(m.flows[s.location], order*rows*(rows+5)/6*(callWork+entryWork*order/2), order*rows*callWork/3)
	if err != nil {
		return jet{}, err
	}
	return p.integrate(from, m.Locations[s.location].Inputs, s.order, m.random), nil
}

// jump changes a jet, or returns the zero jet if the guard is not shown to hold on it.
// A series may vanish to any order without being zero, so only a point meets an equation that is not solved for.
func (m *machine) jump(at jet, index int) (jet, error) {
	edge, sumWork := m.Edges[index], callWork+entryWork*float64(at.width())
	assign := func(c *formula) error {
		p, err := m.program(c, productWork(at), sumWork)
		if err == nil && len(p.outputs) > 0 {
			values := p.evaluate(at)
			for i, o := range p.outputs {
				at.values[o.variable] = values.Row(i)
			}
		}
		return err
	}
	if edge.Guarded() {
		p, err := m.program(m.guards[index], productWork(at), sumWork)
		if err = cmp.Or(err, assign(m.pins[index])); err != nil || m.cutting[index] && at.order > 1 {
			return jet{}, err
		}
		values := p.evaluate(at)
		for i := range values.Rows {
			if zero := slices.Max(values.Row(i)) == 0; zero != (i < len(edge.Zero)) {
				return jet{}, nil
			}
		}
	}
	if edge.Reset != system.Unchanged {
		if err := assign(m.resets[edge.Reset]); err != nil {
			return jet{}, err
		}
	}
	for _, v := range edge.Free {
		at.values[v] = at.constant(at.field.Random(m.random))
	}
	return at, nil
}

// cut splits the zeros of a location's equations so far, and of a guard, into components.
// They need not be reachable, but any inductive invariant of this degree holds on them.
func (m *machine) cut(ctx context.Context, s *step) error {
	relations, err := m.relations(ctx, s.location)
	if err != nil {
		return err
	}
	given := m.known[s.location]
	if s.index >= 0 {
		given = slices.Concat(given, m.Edges[s.index].Zero)
	}
	equations, err := residues(m.point, m.ring, given)
	if err != nil {
		return err
	}
	equations = append(equations, relations...)
	ctx = m.budget.Meter(ctx, basisWork+callWork*float64(len(support(equations))*m.Vars))
	primes, err := modideal.Primes(ctx, m.ring, equations)
	for i := 0; i < len(primes) && err == nil; i++ {
		var component source
		component, err = newSource(ctx, m.ring, primes[i], false)
		m.cuts[s] = append(m.cuts[s], component)
	}
	m.plan, m.cutBy[s] = append(m.plan, s), relations
	if spent := ctx.Err(); spent != nil {
		return spent
	}
	return err
}
