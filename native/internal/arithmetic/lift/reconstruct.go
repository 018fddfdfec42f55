package lift

import (
	"context"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// A table holds the rational function in each slot, modulo one prime.
type table struct {
	field     modular.Field
	slots     []slot
	fractions []fraction
}

// An unknown names one rational number of the result: a coefficient of the
// numerator or the denominator in a slot.
type unknown struct {
	slot
	below   bool
	symbols exact.Monomial
}

// A window combines the tables from some position on. An unknown that a table
// lacks is zero modulo its prime.
type window struct {
	from, used int
	unknowns   []unknown
	index      map[unknown]int
	remainders modular.Remainders
}

// advance brings the window up to date with the tables.
func (w *window) advance(ctx context.Context, tables []table) {
	if w.index == nil {
		w.index = map[unknown]int{}
	}
	for w.from+w.used < len(tables) && ctx.Err() == nil {
		t, width := tables[w.from+w.used], len(w.unknowns)
		residues := w.residues(t)
		if len(residues) > width && w.used > 0 {
			w.used, w.remainders = 0, modular.Remainders{}
			continue
		}
		w.remainders.Add(t.field, residues)
		w.used++
	}
}

// residues lays a table out by unknowns, and adds those that are new.
func (w *window) residues(t table) []uint32 {
	residues := make([]uint32, len(w.unknowns))
	record := func(s slot, below bool, f laurent) {
		for _, term := range f {
			u := unknown{s, below, symbols(term.exps)}
			i, ok := w.index[u]
			if !ok {
				i = len(residues)
				w.index[u], w.unknowns, residues = i, append(w.unknowns, u), append(residues, 0)
			}
			residues[i] = term.coeff
		}
	}
	for i, f := range t.fractions {
		record(t.slots[i], false, f.num)
		record(t.slots[i], true, f.den)
	}
	return residues
}

// symbols writes a monomial in the parameters as exact.FromParts reads it.
func symbols(exps []int) exact.Monomial {
	if len(exps) == 0 {
		return ""
	}
	shifted := make([]uint32, exact.MaxNumbers+len(exps))
	for i, e := range exps {
		shifted[exact.MaxNumbers+i] = uint32(e)
	}
	return exact.NewMonomial(shifted)
}

// reconstruct returns the polynomials over K that the window stands for, if
// its primes are enough to make them plausible.
func (l *lifter) reconstruct(ctx context.Context, w *window) ([]exact.Poly, bool) {
	if w.advance(ctx, l.tables); ctx.Err() != nil {
		return nil, false
	}
	rationals, ok := w.remainders.Rationals()
	if !ok && len(w.unknowns) > 0 {
		return nil, false
	}
	var slots []slot
	nums, dens := map[slot][]exact.Term{}, map[slot][]exact.Term{}
	for i, u := range w.unknowns {
		term := exact.Term{Monomial: u.symbols, Coeff: exact.FromRat(rationals[i])}
		if u.below {
			dens[u.slot] = append(dens[u.slot], term)
			continue
		}
		if nums[u.slot] == nil {
			slots = append(slots, u.slot)
		}
		term.Monomial = term.Monomial.Mul(exact.NewMonomial(l.basis[u.coordinate]))
		nums[u.slot] = append(nums[u.slot], term)
	}
	terms := make([][]exact.Term, len(l.first))
	for _, s := range slots {
		c, ok := l.quotient(nums[s], dens[s])
		if !ok || ctx.Err() != nil {
			return nil, false
		}
		terms[s.poly] = append(terms[s.poly], exact.Term{Monomial: s.monomial, Coeff: c})
	}
	result := make([]exact.Poly, len(terms))
	for i := range terms {
		result[i] = exact.FromTerms(terms[i])
	}
	return result, true
}

// quotient divides two polynomials in symbols; a denominator with no terms is 1.
func (l *lifter) quotient(num, den []exact.Term) (exact.Scalar, bool) {
	if len(den) == 0 {
		if len(num) == 1 && num[0].Monomial == "" {
			return num[0].Coeff, true
		}
		den = []exact.Term{{Coeff: exact.Int(1)}}
	}
	below := exact.FromTerms(den)
	if below.IsZero() {
		return exact.Scalar{}, false
	}
	return exact.FromParts(l.domain.Numbers, exact.FromTerms(num), below), true
}
