package toric

import (
	"cmp"
	"container/heap"
	"math"
	"math/bits"
	"slices"
)

// complete is Buchberger's algorithm on the required coordinates, for the order in
// which a step raises the next coordinate. A step subtracts a relation, so its leading
// monomial is the positive part. Sums of relations cancel common factors by themselves,
// which is right because the ideal is saturated.
func (l *lifting) complete(generators []Relation) ([]Relation, error) {
	var basis []Relation
	var waiting queue
	for _, u := range generators {
		heap.Push(&waiting, queued{u, l.size(u, u)})
	}
	for waiting.Len() > 0 {
		u, err := l.reduce(heap.Pop(&waiting).(queued).Relation, basis)
		if err != nil {
			return nil, err
		}
		if u == nil {
			continue
		}
		basis = slices.DeleteFunc(basis, func(g Relation) bool {
			if fits(u, g, 1, l.required) > 0 {
				heap.Push(&waiting, queued{g, 0})
				return true
			}
			if slices.ContainsFunc(l.required, func(j int) bool { return u[j] > 0 && g[j] > 0 }) {
				heap.Push(&waiting, queued{u.plus(-1, g), l.size(u, g)})
			}
			return false
		})
		basis = append(basis, u)
	}
	return basis, nil
}

// size is the degree of the least common multiple of two leading monomials.
func (l *lifting) size(u, v Relation) int {
	degree := 0
	for _, j := range l.required {
		degree += max(u[j], v[j], 0)
	}
	return degree
}

// reduce returns the normal form of a relation, leading part first, or nil for zero.
func (l *lifting) reduce(u Relation, basis []Relation) (Relation, error) {
	for changed := true; changed; {
		if err := l.spend(len(u)); err != nil {
			return nil, err
		}
		switch l.direction(u) {
		case 0:
			return nil, nil
		case -1:
			u = u.negated()
		}
		changed = false
		for i := 0; i < 2*len(basis) && !changed; i++ {
			g, side := basis[i%len(basis)], 1-2*(i/len(basis))
			times := fits(g, u, side, l.required)
			// As a rule that stops at one of the first coordinates.
			l.work++
			if changed = times > 0; !changed {
				continue
			}
			if bits.Len(uint(times))+bits.Len(uint(g.length())) > entryBits || bits.Len(uint(u.length())) > entryBits {
				return nil, errTooLarge
			}
			u = u.plus(-side*times, g)
		}
	}
	return u, nil
}

// direction is 1 if the positive part of u leads. Ties go by degree, and then lexicographically in reverse.
func (l *lifting) direction(u Relation) int {
	degree, last := 0, 0
	for _, j := range l.required {
		degree, last = degree+u[j], cmp.Or(u[j], last)
	}
	return cmp.Compare(cmp.Or(-u[l.relaxed[0]], degree, -last), 0)
}

// fits returns how many times the positive part of g divides that of side·u, on some
// coordinates. That is 0 if g has no positive part there.
func fits(g, u Relation, side int, coordinates []int) int {
	times := math.MaxInt
	for _, j := range coordinates {
		if g[j] > 0 {
			if side*u[j] < g[j] {
				return 0
			}
			times = min(times, side*u[j]/g[j])
		}
	}
	return times % math.MaxInt
}

type queued struct {
	Relation
	priority int
}

// A queue is a heap with the least priority first.
type queue []queued

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].priority < q[j].priority }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(item any)     { *q = append(*q, item.(queued)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
