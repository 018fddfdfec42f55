package sketch

// This file finds where conditions hold along a line, or along a step of a flow.

import (
	"math"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	// tolerance is the share of the size of its terms below which a value counts as zero.
	tolerance = 1e-9
	// none stands for no condition, edge or region.
	none = -1
)

// A course is a condition whose value is a polynomial in one unknown.
type course struct {
	coeffs []float64
	// size is that of the terms that were summed to give the constant coefficient.
	size     float64
	relation bridge.Relation
	roots    []float64
}

func horner(coeffs []float64, x float64) (value float64) {
	for i := len(coeffs) - 1; i >= 0; i-- {
		value = value*x + coeffs[i]
	}
	return value
}

// at returns the value, and the size of its terms.
func (c *course) at(x float64) (value, size float64) {
	for i := len(c.coeffs) - 1; i > 0; i-- {
		value, size = (value+c.coeffs[i])*x, (size+math.Abs(c.coeffs[i]))*math.Abs(x)
	}
	return value + c.coeffs[0], size + c.size
}

func sign(value, size float64) int {
	switch {
	case value > tolerance*size:
		return 1
	case value < -tolerance*size:
		return -1
	}
	return 0
}

func holds(relation bridge.Relation, value, size float64) bool {
	return size < math.Inf(1) && region.Holds(relation, sign(value, size))
}

func (c *course) holds(x float64) bool {
	value, size := c.at(x)
	return holds(c.relation, value, size)
}

// solve lists the roots between two ends, with those that it only touches.
func (c *course) solve(lo, hi float64) {
	c.roots = c.roots[:0]
	reach := max(-lo, hi)
	_, size := c.at(reach)
	if change := size - c.size; change <= tolerance*c.size || math.Abs(c.coeffs[0])-change > tolerance*size {
		return
	}
	bends := slices.Concat([]float64{lo}, crossings(derivative(c.coeffs), lo, hi), []float64{hi})
	previous := 0
	for i, x := range bends {
		s := sign(c.at(x))
		switch s {
		case 0:
			c.roots = append(c.roots, x)
		case -previous:
			c.roots = append(c.roots, bisect(c.coeffs, bends[i-1], x))
		}
		previous = s
	}
}

func derivative(coeffs []float64) []float64 {
	slope := make([]float64, len(coeffs)-1)
	for i := range slope {
		slope[i] = float64(i+1) * coeffs[i+1]
	}
	return slope
}

// crossings lists the places between two ends at which a polynomial changes sign.
func crossings(coeffs []float64, lo, hi float64) (roots []float64) {
	change := 0.0
	for i := len(coeffs) - 1; i > 0; i-- {
		change = (change + math.Abs(coeffs[i])) * max(-lo, hi)
	}
	if !(change > 0 && math.Abs(coeffs[0]) <= change) {
		return nil
	}
	for _, x := range append(crossings(derivative(coeffs), lo, hi), hi) {
		if (horner(coeffs, lo) < 0) != (horner(coeffs, x) < 0) {
			roots = append(roots, bisect(coeffs, lo, x))
		}
		lo = x
	}
	return roots
}

// bisect finds the root between two places of opposite sign, by Newton's method where that stays between them.
func bisect(coeffs []float64, lo, hi float64) float64 {
	const maxSteps, accuracy = 200, 1e-15
	x, negative := (lo+hi)/2, horner(coeffs, lo) < 0
	for range maxSteps {
		var value, slope float64
		for i := len(coeffs) - 1; i >= 0; i-- {
			value, slope = value*x+coeffs[i], slope*x+value
		}
		if (value < 0) == negative {
			lo = x
		} else {
			hi = x
		}
		next := x - value/slope
		if value == 0 || math.Abs(next-x) <= accuracy*math.Abs(x) {
			break
		}
		if x = next; !(lo < x && x < hi) {
			x = (lo + hi) / 2
		}
	}
	return x
}

// A window is an interval, or a single place, in which some conditions hold.
type window struct{ from, to end }

// An end of a window is a root of the condition at some position, or of none.
type end struct {
	at        float64
	condition int
	open      bool
}

func (w window) single() bool {
	return w.to.at-w.from.at <= tolerance*math.Abs(w.to.at) && !math.IsInf(w.to.at, 0)
}

// windows lists where, between two ends that may be infinite, the solved courses at some positions all hold.
func windows(courses []course, positions []int, lo, hi float64) (found []window) {
	var ends []end
	for _, i := range positions {
		c := &courses[i]
		if len(c.roots) == 0 && !c.holds(between(lo, hi)) {
			return nil
		}
		for _, root := range c.roots {
			ends = append(ends, end{at: root, condition: i})
		}
	}
	if len(ends) == 0 {
		return []window{{end{lo, none, math.IsInf(lo, 0)}, end{hi, none, math.IsInf(hi, 0)}}}
	}
	ends = append(ends, end{at: lo, condition: none}, end{at: hi, condition: none})
	slices.SortStableFunc(ends, func(a, b end) int { return sign(a.at-b.at, 0) })
	ends = slices.CompactFunc(ends, func(a, b end) bool { return a.at == b.at })
	all := func(x float64) bool {
		return !slices.ContainsFunc(positions, func(i int) bool { return !courses[i].holds(x) })
	}
	before := false
	for i, e := range ends {
		e.open = math.IsInf(e.at, 0) || !all(e.at)
		after := i+1 < len(ends) && all(between(e.at, ends[i+1].at))
		if before {
			found[len(found)-1].to = e
		}
		if after && e.open || !before && !e.open {
			found = append(found, window{e, e})
		}
		before = after
	}
	return found
}

func between(lo, hi float64) float64 {
	switch below, above := math.IsInf(lo, 0), math.IsInf(hi, 0); {
	case below && above:
		return 0
	case below:
		return hi - 1 - math.Abs(hi)
	case above:
		return lo + 1 + math.Abs(lo)
	}
	return (lo + hi) / 2
}

// share splits a gene, from 0 to 1, into one of some choices and a gene for within that.
func share(gene float64, choices int) (int, float64) {
	i := min(int(gene*float64(choices)), choices-1)
	return i, gene*float64(choices) - float64(i)
}

// place returns the place in a window for a gene. It keeps a little off an end that is open.
func (w window) place(gene float64) float64 {
	const inset = 1e-6
	far := func(gene float64) float64 { return gene / (1.01 - gene) }
	lo, hi := w.from.at, w.to.at
	if w.from.open {
		gene = max(gene, inset)
	}
	if w.to.open {
		gene = min(gene, 1-inset)
	}
	switch below, above := math.IsInf(lo, 0), math.IsInf(hi, 0); {
	case below && above:
		return math.Copysign(2*far(math.Abs(2*gene-1)), gene-0.5)
	case below:
		return hi - max(1, math.Abs(hi))*far(1-gene)
	case above:
		return lo + max(1, math.Abs(lo))*far(gene)
	}
	return (1-gene)*lo + gene*hi
}

// rounded returns x to some significant digits, or to more if that would leave an open interval. Zero digits leave it alone.
func rounded(x float64, digits int, lo, hi float64) float64 {
	const maxDigits = 12
	for ; digits > 0 && digits <= maxDigits && x != 0; digits++ {
		scale := math.Pow10(digits - 1 - int(math.Floor(math.Log10(math.Abs(x)))))
		if short := math.Round(x*scale) / scale; lo < short && short < hi {
			return short
		}
	}
	return x
}
