package decide

import (
	"slices"
	"strconv"

	"github.com/zariski/zariski/native/internal/real/formula"
)

// A Method is a way to settle a query.
type Method string

// The methods.
const (
	Signs        Method = "signs"
	Simplex      Method = "simplex"
	Substitution Method = "virtual substitution"
)

const (
	// firstEffort is how many steps a method gets for a conjunction in the first round.
	firstEffort = 50_000
	// growth is how many times as many it gets in each later round.
	growth = 4
)

// deepen gives the methods more and more steps, since nothing tells beforehand which of them will be quick.
func (s *Solver) deepen(f formula.Formula) outcome {
	for effort := firstEffort; ; effort *= growth {
		last := effort >= s.table.Meter.Left()
		o := s.cases(f, strategy{lazy: true, conjunction: func(atoms []formula.Atom) outcome { return s.attempt(atoms, effort) }})
		if o.verdict != Unknown || last {
			return o
		}
	}
}

// attempt tries each method on a conjunction.
func (s *Solver) attempt(atoms []formula.Atom, effort int) outcome {
	key := keyOf(atoms)
	o, found := s.settled[key]
	if found {
		return o
	}
	s.table.Meter.Within(effort, func() { o = s.eliminate(atoms) })
	if o.verdict != Unknown {
		s.settled[key] = o
	}
	return o
}

func keyOf(atoms []formula.Atom) string {
	codes := make([]int, len(atoms))
	for i, a := range atoms {
		codes[i] = a.Poly.ID<<3 | int(a.Signs)
	}
	slices.Sort(codes)
	var key []byte
	for _, code := range codes {
		key = append(strconv.AppendInt(key, int64(code), 36), ' ')
	}
	return string(key)
}
