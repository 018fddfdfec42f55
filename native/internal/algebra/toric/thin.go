package toric

import (
	"cmp"
	"container/heap"
	"encoding/binary"
	"slices"
)

// maxVisits bounds the search for a walk that makes a generator needless.
const maxVisits = 200

// thin shortens generators by one another, and drops those that the rest are seen to
// generate. Every coordinate is required by now.
func (l *lifting) thin(set []Relation) ([]Relation, error) {
	for changed := true; changed; {
		changed = false
		for i := range set {
			if err := l.spend(len(set) * len(l.required)); err != nil {
				return nil, err
			}
			for k, g := range set {
				if k != i {
					shorter := l.shorten(set[i], g)
					set[i], changed = shorter, changed || shorter.length() < set[i].length()
				}
			}
		}
		set = slices.DeleteFunc(set, func(u Relation) bool { return u.length() == 0 })
	}
	for i := range set {
		for k, g := range set {
			if k != i {
				set[i] = balance(set[i], g)
			}
		}
	}
	slices.SortFunc(set, func(u, v Relation) int {
		return cmp.Or(u.Degree()-v.Degree(), u.length()-v.length(), slices.Compare(v, u))
	})
	for i := len(set) - 1; i >= 0; i-- {
		rest := slices.Delete(slices.Clone(set), i, i+1)
		joined, err := l.joined(set[i], rest)
		if err != nil {
			return nil, err
		}
		if joined {
			set = rest
		}
	}
	return set, nil
}

// shorten rewrites one side of u by g, if that makes it shorter. With g, the result generates u.
func (l *lifting) shorten(u, g Relation) Relation {
	for _, step := range []Relation{g, g.negated()} {
		for _, side := range []int{1, -1} {
			times := fits(step, u, side, l.required)
			for times = min(times, 2*u.length()/max(1, step.length())); times > 0; times /= 2 {
				if v := u.plus(-side*times, step); v.length() < u.length() {
					return v
				}
			}
		}
	}
	return u
}

// balance adds to u a multiple of g that leaves it fewer monomials, or else a lower degree.
// It can only if one side of g is 1, for then the monomials on the other are invertible.
func balance(u, g Relation) Relation {
	if g.Degree() < g.length() {
		return u
	}
	best := u
	for j, e := range g {
		if e != 0 && u[j]%e == 0 {
			v := u.plus(-u[j]/e, g)
			if v.support() > 0 && cmp.Or(v.support()-best.support(), v.Degree()-best.Degree()) < 0 {
				best = v
			}
		}
	}
	return best
}

func (u Relation) support() int {
	return len(slices.DeleteFunc(slices.Clone(u), func(e int) bool { return e == 0 }))
}

// joined looks for a walk by the steps from one side of u to the other, nearest points first.
func (l *lifting) joined(u Relation, steps []Relation) (bool, error) {
	start := make(Relation, len(u))
	for j, e := range u {
		start[j] = max(e, 0)
	}
	goal := start.plus(-1, u)
	waiting, seen := queue{{start, 0}}, map[string]bool{start.key(): true}
	for visits := 0; waiting.Len() > 0 && visits < maxVisits; visits++ {
		if err := l.spend(len(steps) * len(u)); err != nil {
			return false, err
		}
		point := heap.Pop(&waiting).(queued).Relation
		for _, step := range steps {
			for _, side := range []int{1, -1} {
				if slices.ContainsFunc(l.required, func(j int) bool { return point[j]+side*step[j] < 0 }) {
					continue
				}
				next := point.plus(side, step)
				distance := next.plus(-1, goal).length()
				if distance == 0 {
					return true, nil
				}
				if key := next.key(); !seen[key] {
					seen[key] = true
					heap.Push(&waiting, queued{next, distance})
				}
			}
		}
	}
	return false, nil
}

func (u Relation) key() string {
	var bytes []byte
	for _, e := range u {
		bytes = binary.AppendVarint(bytes, int64(e))
	}
	return string(bytes)
}
