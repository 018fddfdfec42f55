package bridge

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

func (s *site) askDimension(p *query.Program, ideal query.Expr) {
	s.dimension, s.variables = p.Ask("A dimension, with any auxiliary variables.", query.Apply("dimensionOf", ideal)), p.Ring.Variables
}

// checkDimensions checks the stated ones. Those that may take long are found only now, in limited time.
func (c *checker) checkDimensions(ctx context.Context) error {
	p, waiting := c.chartProgram("dimensions", 0), slices.Clone(c.sites)
	for q, s := range waiting {
		if s.dimension == nil && !s.Loose {
			waiting[q].askDimension(p, s.ideal)
		}
	}
	if len(p.Statements) > 0 {
		finished, err := attempt(ctx, shortTime, func(ctx context.Context) error { return c.system.Evaluate(ctx, p) })
		if err != nil {
			return err
		} else if finished {
			c.sites = waiting
		}
	}
	for q, s := range c.sites {
		if s.dimension == nil {
			c.record(q, dimensionCheck, Unchecked, tooHigh, nil)
			continue
		}
		dimension, err := s.dimension.Int()
		dimension = max(dimension-(max(s.variables, 1)-c.width)-len(c.hidden()), -1)
		switch stated := c.result.Locations[q].Dimension; {
		case err != nil:
			return err
		case stated != dimension:
			c.record(q, dimensionCheck, Refuted, fmt.Sprintf("it is %d, not %d", dimension, stated), nil)
		default:
			c.record(q, dimensionCheck, Confirmed, fmt.Sprintf("it is %d", dimension), nil)
		}
	}
	return nil
}

// checkClosures tests the descriptions that stand in for equations too large to find. It
// may refute one, but never confirms it: that a part holds all the states is not checked.
func (c *checker) checkClosures(ctx context.Context) error {
	for q, location := range c.result.Locations {
		if location.Closure == nil {
			continue
		}
		verdict, detail := Unchecked, "a description by paths, or with algebraic numbers, is beyond this check"
		if location.Closure.Dimension > location.Dimension {
			verdict, detail = Refuted, fmt.Sprintf("its dimension cannot be %d, since the equations hold on it", location.Closure.Dimension)
		} else if c.result.Ring.Numbers.Len() == 0 && c.result.Observed == nil {
			if _, err := attempt(ctx, shortTime, func(ctx context.Context) error {
				fault, tested, err := c.testParts(ctx, q)
				if fault != "" {
					verdict, detail = Refuted, fault
				} else if tested {
					detail = "its parts have that dimension and the flow keeps them; that they are the reachable states was not checked"
				}
				return err
			}); err != nil {
				return err
			}
		}
		c.record(q, closureCheck, verdict, detail, nil)
	}
	return nil
}

// testParts compares the parts that are given by states with the dimension and the flow. It reports whether all are so given.
func (c *checker) testParts(ctx context.Context, q int) (fault string, tested bool, err error) {
	closure, symbols := c.result.Locations[q].Closure, 0
	for _, part := range closure.Parts {
		symbols = max(symbols, len(part.Symbols))
	}
	p := c.newProgram("closure", max(symbols-c.variables(), 0))
	type ranks struct {
		part        int
		own, moving *query.Answer
	}
	var answers []ranks
	for i, part := range closure.Parts {
		if len(part.State) != c.variables() {
			continue
		}
		velocities := query.List{}
		for _, field := range c.fields(c.automaton.Locations[q].Flow) {
			for v := range field {
				if field[v], err = exact.Substitute(ctx, field[v], part.State); err != nil {
					return "", false, err
				}
			}
			velocities = append(velocities, field)
		}
		state := p.Let("A part of a closure.", query.Polys(part.State))
		answers = append(answers, ranks{
			i + 1, p.Ask("Its dimension.", query.Apply("tangentRank", state, query.List{})),
			p.Ask("The same, once the flow has moved it.", query.Apply("tangentRank", state, velocities)),
		})
	}
	if len(answers) > 0 {
		if err := c.system.Evaluate(ctx, p); err != nil {
			return "", false, err
		}
	}
	highest := -1
	for _, a := range answers {
		own, err := a.own.Int()
		if err != nil {
			return "", false, err
		}
		if moving, err := a.moving.Int(); err != nil {
			return "", false, err
		} else if moving > closure.Dimension {
			return fmt.Sprintf("the flow takes part %d through a set of dimension %d or more, not %d", a.part, moving, closure.Dimension), false, nil
		}
		highest = max(highest, own)
	}
	if tested = len(answers) == len(closure.Parts); tested && highest != closure.Dimension {
		return fmt.Sprintf("its parts have dimension %d, not %d", highest, closure.Dimension), false, nil
	}
	return "", tested, nil
}
