package groebner

import (
	"math/bits"
	"slices"
)

const (
	hashFactor = 0x9e3779b97f4a7c15
	leastSlots = 64
	// sparseness is the least number of slots for each monomial. Nearly every
	// search succeeds, and a second probe costs a mispredicted branch.
	sparseness = 8
)

// A table numbers distinct monomials in order of arrival.
type table struct {
	*layout
	monomials []uint64
	size      int
	slots     []uint32 // 1 + a monomial's number, or 0
	shift     int      // takes a hash to a slot
	seen      uint64   // the union of all words, in which a guard bit means overflow
}

func (t *table) reset() {
	t.monomials, t.size = t.monomials[:0], 0
	t.resize(leastSlots)
}

func (t *table) resize(slots int) {
	t.slots = slices.Grow(t.slots[:0], slots)[:slots]
	clear(t.slots)
	t.shift = bits.LeadingZeros64(uint64(slots - 1))
	for i := range t.size {
		*t.find(t.at(t.monomials, i)) = uint32(i + 1)
	}
}

func mix(h, word uint64) uint64 {
	hi, lo := bits.Mul64(h^word, hashFactor)
	return hi ^ lo
}

// find returns the slot that holds m, or the free one where it belongs.
func (t *table) find(m monomial) *uint32 {
	var h uint64
	for _, word := range m {
		h = mix(h, word)
	}
	for at := int(h * hashFactor >> t.shift); ; at = (at + 1) & (len(t.slots) - 1) {
		if n := t.slots[at]; n == 0 || slices.Equal(t.at(t.monomials, int(n-1)), m) {
			return &t.slots[at]
		}
	}
}

// number returns the number of m, giving it the next one if it is new.
func (t *table) number(m monomial) uint32 {
	slot := t.find(m)
	if *slot != 0 {
		return *slot - 1
	}
	for _, word := range m {
		t.seen |= word
	}
	t.monomials = append(t.monomials, m...)
	t.size++
	*slot = uint32(t.size)
	if t.size*sparseness > len(t.slots) {
		t.resize(4 * len(t.slots))
	}
	return uint32(t.size - 1)
}

// numberMultiples numbers the first len(numbers) terms of the multiple of a
// polynomial that has the given leading monomial.
func (t *table) numberMultiples(numbers []uint32, terms []uint64, lead, scratch monomial) {
	for i := 0; i < len(numbers); i++ {
		if t.words == 2 {
			i += t.findTwoWords(numbers[i:], terms[2*i:], lead[0]-terms[0], lead[1]-terms[1])
			if i == len(numbers) {
				break
			}
		}
		for w, word := range t.at(terms, i) {
			scratch[w] = word + lead[w] - terms[w]
		}
		numbers[i] = t.number(scratch)
	}
}

// findTwoWords is the hot loop of symbolic preprocessing. It numbers terms times
// a monomial until one is not at its first slot, and returns how many it did.
func (t *table) findTwoWords(numbers []uint32, terms []uint64, by0, by1 uint64) int {
	slots, known, shift := t.slots, t.monomials, t.shift&63
	for i := range numbers {
		m0, m1 := terms[2*i]+by0, terms[2*i+1]+by1
		n := int(slots[mix(mix(0, m0), m1)*hashFactor>>shift])
		if n == 0 || (known[2*n-1]^m1)|(known[2*n-2]^m0) != 0 {
			return i
		}
		numbers[i] = uint32(n - 1)
	}
	return len(numbers)
}
