package lift

import (
	"context"
	"math/big"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// A table holds the rational function in each slot, modulo one prime.
type table struct {
	field     modular.Field
	slots     []slot
	fractions []fraction
	// monomials has the values of the lifter's.
	monomials []uint32
}

// An unknown names one number of the result: a coefficient of the
// numerator or the denominator in a slot.
type unknown struct {
	slot
	below   bool
	symbols exact.Monomial
}

// A window combines the tables from some position on. An unknown that a table
// lacks is zero modulo its prime.
type window struct {
	from, used            int
	unknowns              []unknown
	index                 map[unknown]int
	remainders, monomials modular.Remainders
	// vectors keeps what [lifter.recognise] has found, by unknown.
	vectors map[int][]*big.Int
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
			w.used, w.remainders, w.monomials = 0, modular.Remainders{}, modular.Remainders{}
			continue
		}
		w.remainders.Add(t.field, residues)
		w.monomials.Add(t.field, t.monomials)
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
	value, ok := l.numbers(ctx, w)
	if !ok && len(w.unknowns) > 0 {
		return nil, false
	}
	var slots []slot
	nums, dens := map[slot][]exact.Term{}, map[slot][]exact.Term{}
	for i, u := range w.unknowns {
		if u.below {
			dens[u.slot] = value(dens[u.slot], i, u.symbols)
			continue
		}
		if nums[u.slot] == nil {
			slots = append(slots, u.slot)
			nums[u.slot] = []exact.Term{}
		}
		nums[u.slot] = value(nums[u.slot], i, u.symbols.Mul(exact.NewMonomial(l.basis[u.coordinate])))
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

// numbers returns a function that appends the terms of an unknown times a monomial in symbols.
func (l *lifter) numbers(ctx context.Context, w *window) (func([]exact.Term, int, exact.Monomial) []exact.Term, bool) {
	if l.monomials == nil {
		rationals, ok := w.remainders.Rationals()
		return func(terms []exact.Term, i int, m exact.Monomial) []exact.Term {
			return append(terms, exact.Term{Monomial: m, Coeff: exact.FromRat(rationals[i])})
		}, ok
	}
	numbers, ok := l.recognise(ctx, w)
	return func(terms []exact.Term, i int, m exact.Monomial) []exact.Term {
		return append(terms, exact.Terms(exact.MulTerm(numbers[i], exact.Term{Monomial: m, Coeff: exact.Int(1)}))...)
	}, ok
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
