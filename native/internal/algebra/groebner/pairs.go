package groebner

import (
	"cmp"
	"slices"
)

// maxTargets bounds the rows reduced together, and so the dense part of a matrix.
const maxTargets = 4096

// A pool holds the monomials of every polynomial met so far, and knows which of
// them form the basis. Coefficients are kept elsewhere, under the same numbers,
// so that the same combinatorics serves every prime and the integers.
type pool struct {
	*layout
	supports [][]uint64
	sugar    []int     // the degree that each would have in a homogenised computation
	basis    []divisor // no leading monomial here divides a later one
	pairs    []pair
	lcms     []uint64 // scratch
}

// A divisor is a leading monomial, ready for tests of divisibility.
type divisor struct {
	sieve uint64
	poly  int
}

// A pair is an S-polynomial yet to be reduced, or a generator if second is alone.
type pair struct {
	first, second int
	degree        int
	sieve         uint64
	lcm           monomial
}

const alone = -1

func (p *pool) lead(poly int) monomial { return p.supports[poly][:p.words] }

func (p *pool) length(poly int) int { return len(p.supports[poly]) / p.words }

// store takes in a nonzero polynomial, and returns its number.
func (p *pool) store(support []uint64, sugar int) int {
	for i := 0; i < len(support); i += p.words {
		sugar = max(sugar, p.degree(support[i:]))
	}
	p.supports, p.sugar = append(p.supports, support), append(p.sugar, sugar)
	return len(p.supports) - 1
}

// enqueue has a generator reduced when its degree comes up.
func (p *pool) enqueue(poly int) {
	p.pairs = append(p.pairs, pair{first: poly, second: alone, degree: p.sugar[poly], lcm: p.lead(poly)})
}

// adopt makes a polynomial a reducer, without forming any pairs.
func (p *pool) adopt(poly int) { p.basis = append(p.basis, divisor{p.sieve(p.lead(poly)), poly}) }

// adoptMinimal makes a minimal basis of a pool that is a Gröbner basis.
func (p *pool) adoptMinimal() {
	rising := make([]int, len(p.supports))
	for poly := range rising {
		rising[poly] = poly
	}
	slices.SortStableFunc(rising, func(a, b int) int { return p.compare(p.lead(a), p.lead(b)) })
	for _, poly := range rising {
		if _, redundant := p.reducerOf(p.lead(poly)); !redundant {
			p.adopt(poly)
		}
	}
}

// reducerOf returns a basis element whose leading monomial divides m, if any.
func (p *pool) reducerOf(m monomial) (int, bool) {
	absent := ^p.sieve(m)
	for _, d := range p.basis {
		if d.sieve&absent == 0 && p.divides(p.lead(d.poly), m) {
			return d.poly, true
		}
	}
	return 0, false
}

// insert adds to the basis a polynomial whose leading monomial is irreducible,
// and updates the pairs by the criteria of Gebauer and Möller.
func (p *pool) insert(poly int) error {
	lead := p.lead(poly)
	added := divisor{p.sieve(lead), poly}
	if p.degree(lead) == 0 {
		p.basis, p.pairs = []divisor{added}, nil
		return nil
	}
	p.dropChained(added)
	for _, i := range p.partners(added) {
		other := p.basis[i]
		lcm := slices.Clone(p.at(p.lcms, i))
		if !p.grade(lcm) {
			return errOverflow
		}
		degree := p.degree(lcm) + max(p.excess(poly), p.excess(other.poly))
		p.pairs = append(p.pairs, pair{other.poly, poly, degree, other.sieve | added.sieve, lcm})
	}
	p.basis = append(slices.DeleteFunc(p.basis, func(d divisor) bool {
		return added.sieve&^d.sieve == 0 && p.divides(lead, p.lead(d.poly))
	}), added)
	return nil
}

// excess is by how much a polynomial's pairs are put off. Under a block order
// the leading monomial says little about the rest, and sugar is the better guide.
func (p *pool) excess(poly int) int {
	if len(p.blocks) == 1 {
		return 0
	}
	return p.sugar[poly] - p.degree(p.lead(poly))
}

// dropChained removes the pairs that follow from two smaller ones with the new element.
func (p *pool) dropChained(added divisor) {
	lead, kept := p.lead(added.poly), 0
	for i := range p.pairs {
		q := &p.pairs[i]
		if added.sieve&^q.sieve == 0 && q.second != alone && p.divides(lead, q.lcm) &&
			!p.isLCM(q.lcm, lead, p.lead(q.first)) && !p.isLCM(q.lcm, lead, p.lead(q.second)) {
			continue
		}
		if kept != i {
			p.pairs[kept] = *q
		}
		kept++
	}
	p.pairs = p.pairs[:kept]
}

// partners returns the places in the basis that need a pair with the new
// element: one for each minimal lcm, unless a coprime pair has that lcm too. It
// leaves each place's lcm in p.lcms.
func (p *pool) partners(added divisor) []int {
	lead := p.lead(added.poly)
	p.lcms = slices.Grow(p.lcms[:0], len(p.basis)*p.words)[:len(p.basis)*p.words]
	divides := func(i, j int) bool {
		return p.basis[i].sieve&^(p.basis[j].sieve|added.sieve) == 0 && p.divides(p.at(p.lcms, i), p.at(p.lcms, j))
	}
	var minimal, coprime []int
	for i, d := range p.basis {
		p.lcm(p.at(p.lcms, i), lead, p.lead(d.poly))
		if p.coprime(lead, p.lead(d.poly)) {
			coprime = append(coprime, i)
		} else if !slices.ContainsFunc(minimal, func(j int) bool { return divides(j, i) }) {
			minimal = append(slices.DeleteFunc(minimal, func(j int) bool { return divides(i, j) }), i)
		}
	}
	return slices.DeleteFunc(minimal, func(i int) bool {
		return slices.ContainsFunc(coprime, func(j int) bool { return divides(j, i) })
	})
}

// A multiple is the first terms of a polynomial times the monomial that gives it
// the stated leading monomial.
type multiple struct {
	poly, terms int
	lead        monomial
}

// A batch is what one matrix starts from.
type batch struct {
	degree   int
	reducers []multiple // with distinct leading monomials
	targets  []multiple
}

func (p *pool) whole(poly int, lead monomial) multiple { return multiple{poly, p.length(poly), lead} }

// nextBatch removes pairs of the lowest degree, of which there must be some.
func (p *pool) nextBatch() batch {
	b := batch{degree: slices.MinFunc(p.pairs, func(x, y pair) int { return cmp.Compare(x.degree, y.degree) }).degree}
	var halves []multiple
	taken := 0
	p.pairs = slices.DeleteFunc(p.pairs, func(q pair) bool {
		if q.degree != b.degree || taken == maxTargets {
			return false
		}
		taken++
		if q.second == alone {
			b.targets = append(b.targets, p.whole(q.first, q.lcm))
		} else {
			halves = append(halves, p.whole(q.first, q.lcm), p.whole(q.second, q.lcm))
		}
		return true
	})
	slices.SortFunc(halves, func(x, y multiple) int {
		return cmp.Or(p.compare(x.lead, y.lead), x.terms-y.terms, x.poly-y.poly)
	})
	for i, half := range halves {
		if i == 0 || !slices.Equal(half.lead, halves[i-1].lead) {
			b.reducers = append(b.reducers, half)
		} else if half.poly != halves[i-1].poly {
			b.targets = append(b.targets, half)
		}
	}
	return b
}
