package modes

import (
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// A Size says how large the equations are that the envelopes lack.
type Size struct {
	// Degree is what the exponents give for the least degree of generators.
	Degree int
	// Monomials counts those up to that degree, in the coordinates concerned.
	Monomials float64
}

// TooLarge reports whether interpolation cannot reach the equations.
func (s Size) TooLarge() bool { return s.Monomials > system.MaxMonomials }

// Missing returns the size of the largest equations that the analysis lacks.
func (a *Analysis) Missing() (largest Size, err error) {
	note := func(s Size) {
		if s.Monomials > largest.Monomials {
			largest = s
		}
	}
	err = attempt(func() {
		for _, i := range a.slack() {
			for _, p := range a.parts(i) {
				note(a.size(p.chart, a.walker.best[i].dimension()))
			}
		}
		for _, q := range a.partial {
			note(sizeAt(topDegree(a.Locations[q]), a.system.Vars))
		}
	})
	return largest, err
}

func sizeAt(degree, coordinates int) Size {
	s := Size{Degree: degree, Monomials: 1}
	for i := 1; i <= coordinates; i++ {
		s.Monomials *= float64(degree+i) / float64(i)
	}
	return s
}

// size reads the degree of a set of some dimension off the exponents of its chart.
func (w *worker) size(c chart, dimension int) Size {
	o := w.outline(c)
	var values []exact.Poly
	for _, r := range slices.Concat(o.rest, o.monomials) {
		values = append(values, r.value)
	}
	n := len(values)
	for _, l := range c.levels {
		values = append(values, l.values...)
	}
	var widths []float64
	for symbol := range c.symbols {
		var lowest, highest, step int
		for _, value := range values {
			for _, term := range exact.Terms(value) {
				e := c.exponents(term.Monomial)[symbol]
				lowest, highest, step = min(lowest, e), max(highest, e), gcd(step, max(e, -e))
			}
		}
		widths = append(widths, float64(max(1, (highest-lowest)/max(1, step))))
	}
	slices.Sort(widths)
	volume := 1.0
	for _, width := range widths[max(0, len(widths)-dimension):] {
		volume *= width
	}
	return sizeAt(int(min(math.MaxInt32, math.Ceil(math.Pow(volume, 1/float64(max(1, n-dimension)))))), n)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
