package modpoly

import (
	"context"
	"math/bits"
	"slices"
)

// An accumulator collects like terms in a hash table. The hash is linear in the
// exponents, so that of a product is the sum of those of its factors.
type accumulator struct {
	ring         Ring
	coeffs, exps []uint32
	hashes       []uint64
	slots        []int32 // 1 + the index of a term, or 0; at most half full
}

func newAccumulator(r Ring, terms int) *accumulator {
	return &accumulator{ring: r, slots: make([]int32, 4<<bits.Len(uint(terms)))}
}

func (s *accumulator) addProduct(ctx context.Context, a, b Poly) {
	n := s.ring.Vars
	hashes := make([]uint64, b.Len())
	for j := range hashes {
		hashes[j] = hash(b.Exp(j))
	}
	exp := make([]uint32, n)
	for i := 0; i < a.Len() && ctx.Err() == nil; i++ {
		left := a.Exp(i)
		leftHash := hash(left)
		for j, c := range b.Coeffs {
			for v, e := range b.Exps[j*n : (j+1)*n] {
				exp[v] = left[v] + e
			}
			s.add(s.ring.Field.Mul(a.Coeffs[i], c), exp, leftHash+hashes[j])
		}
	}
}

func (s *accumulator) add(c uint32, exp []uint32, h uint64) {
	slot := s.find(exp, h)
	if *slot != 0 {
		s.coeffs[*slot-1] = s.ring.Field.Add(s.coeffs[*slot-1], c)
		return
	}
	s.coeffs, s.exps, s.hashes = append(s.coeffs, c), append(s.exps, exp...), append(s.hashes, h)
	*slot = int32(len(s.coeffs))
	if 2*len(s.coeffs) > len(s.slots) {
		s.slots = make([]int32, 4*len(s.slots))
		for i, h := range s.hashes {
			*s.find(s.exp(i), h) = int32(i + 1)
		}
	}
}

func (s *accumulator) exp(i int) []uint32 { return s.exps[i*s.ring.Vars : (i+1)*s.ring.Vars] }

// find returns the slot that holds a monomial, or the free one where it belongs.
func (s *accumulator) find(exp []uint32, h uint64) *int32 {
	mask := len(s.slots) - 1
	for at := int(h>>33) & mask; ; at = (at + 1) & mask {
		i := int(s.slots[at]) - 1
		if i < 0 || s.hashes[i] == h && slices.Equal(s.exp(i), exp) {
			return &s.slots[at]
		}
	}
}

func hash(exp []uint32) uint64 {
	var h uint64
	for _, e := range exp {
		h = (h + uint64(e)) * 0x9e3779b97f4a7c15
	}
	return h
}
