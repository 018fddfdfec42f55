package induction

import (
	"cmp"
	"slices"

	"github.com/zariski/zariski/native/internal/real/decide"
)

// A selection is the hypotheses that have been taken for a goal, and the symbols of those and the goal.
type selection struct {
	taken, rest []Hypothesis
	symbols     map[int]bool
}

func (s *selection) mention(c *Clause) {
	for _, symbol := range c.Symbols {
		s.symbols[symbol] = true
	}
}

func (s *selection) covers(h Hypothesis) bool {
	return !slices.ContainsFunc(h.Symbols, func(symbol int) bool { return !s.symbols[symbol] })
}

func (s *selection) touches(h Hypothesis) bool {
	return slices.ContainsFunc(h.Symbols, func(symbol int) bool { return s.symbols[symbol] })
}

// take adds the wanted hypotheses, and reports whether there were any.
func (s *selection) take(wanted func(Hypothesis) bool) bool {
	before := len(s.taken)
	s.rest = slices.DeleteFunc(s.rest, func(h Hypothesis) bool {
		if !wanted(h) {
			return false
		}
		s.taken = append(s.taken, h)
		return true
	})
	for _, h := range s.taken[before:] {
		s.mention(h.Clause)
	}
	return len(s.taken) > before
}

// takeBroken adds the linear hypotheses that a point breaks, or else the simplest that it breaks.
func (s *selection) takeBroken(point []float64) bool {
	broken := slices.DeleteFunc(slices.Clone(s.rest), func(h Hypothesis) bool { return h.seemsTrue(point) })
	if len(broken) == 0 {
		return false
	}
	if slices.ContainsFunc(broken, s.touches) {
		broken = slices.DeleteFunc(broken, func(h Hypothesis) bool { return !s.touches(h) })
	}
	if !s.take(func(h Hypothesis) bool { return h.Linear() && slices.Contains(broken, h) }) {
		simplest := slices.MinFunc(broken, func(g, h Hypothesis) int { return cmp.Compare(g.Size(), h.Size()) })
		s.take(func(h Hypothesis) bool { return h == simplest })
	}
	s.take(func(h Hypothesis) bool { return h.Linear() && len(h.Symbols) == 1 && s.covers(h) })
	return true
}

// overlay gives the selection's symbols their values at a solution, and leaves the others as they are at a point.
func (s *selection) overlay(point []float64, solution *decide.Point) []float64 {
	point = slices.Clone(point)
	for symbol := range s.symbols {
		point = append(point, make([]float64, max(0, symbol+1-len(point)))...)
		point[symbol] = 0
		if symbol < len(solution.Variables) {
			value, _ := solution.Variables[symbol].Rat()
			point[symbol], _ = value.Float64()
		}
	}
	return point
}
