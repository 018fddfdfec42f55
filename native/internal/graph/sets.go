package graph

import "slices"

// Classes partitions 0..n-1 into the classes that shared keys join. Each rises, and
// they come in order of their first members.
func Classes(n int, keys func(i int) []int) [][]int {
	parent := make([]int, n)
	find := func(i int) int {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	owner := map[int]int{}
	for i := range n {
		parent[i] = i
		for _, key := range keys(i) {
			if j, seen := owner[key]; seen {
				a, b := find(i), find(j)
				parent[max(a, b)] = min(a, b)
			}
			owner[key] = i
		}
	}
	var classes [][]int
	position := make([]int, n)
	for i := range n {
		root := find(i)
		if root == i {
			position[i] = len(classes)
			classes = append(classes, nil)
		}
		classes[position[root]] = append(classes[position[root]], i)
	}
	return classes
}

// SmallestCover returns, rising, a smallest set of numbers below n that meets each of
// some sets, none of which is empty. It searches by branch and bound.
func SmallestCover(n int, sets [][]int) []int {
	search := coverSearch{n: n, bound: n + 1}
	search.extend(slices.Clone(sets), nil)
	slices.Sort(search.best)
	return search.best
}

type coverSearch struct {
	n     int
	best  []int
	bound int // a cover must be smaller than this to be of interest
}

func (s *coverSearch) extend(sets [][]int, chosen []int) {
	slices.SortStableFunc(sets, func(a, b []int) int { return len(a) - len(b) })
	if len(sets) > 0 && len(sets[0]) == 0 || len(chosen)+s.disjoint(sets) >= s.bound {
		return
	}
	if len(sets) == 0 {
		s.best, s.bound = slices.Clone(chosen), len(chosen)
		return
	}
	for k, v := range sets[0] {
		refused := sets[0][:k] // earlier branches have tried these
		var unmet [][]int
		for _, set := range sets[1:] {
			if slices.Contains(set, v) {
				continue
			}
			if k > 0 {
				set = slices.DeleteFunc(slices.Clone(set), func(w int) bool { return slices.Contains(refused, w) })
			}
			unmet = append(unmet, set)
		}
		s.extend(unmet, append(chosen, v))
	}
}

// disjoint counts some sets that share no member, and so need one each.
func (s *coverSearch) disjoint(sets [][]int) int {
	used, count := make([]bool, s.n), 0
	for _, set := range sets {
		if !slices.ContainsFunc(set, func(v int) bool { return used[v] }) {
			count++
			for _, v := range set {
				used[v] = true
			}
		}
	}
	return count
}
