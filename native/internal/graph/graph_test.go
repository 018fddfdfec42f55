package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestComponentsAndHeads(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		g := make(Graph, 1+rng.IntN(8))
		for range rng.IntN(2 * len(g)) {
			v := rng.IntN(len(g))
			g[v] = append(g[v], rng.IntN(len(g)))
		}
		component, heads := g.Components()
		headless := make(Graph, len(g))
		for v := range g {
			headless[v] = slices.DeleteFunc(slices.Clone(g[v]), func(w int) bool { return heads[w] })
		}
		for v := range g {
			for w := range g {
				_, there := g.Distances(v)[w]
				_, back := g.Reverse().Distances(v)[w]
				if (there && back) != (component[v] == component[w]) {
					t.Fatalf("%v: components %v are wrong about %d and %d", g, component, v, w)
				}
			}
			for _, w := range headless[v] {
				if _, cycle := headless.Distances(w)[v]; cycle {
					t.Fatalf("%v: a cycle through %d avoids the heads %v", g, v, heads)
				}
			}
		}
	}
}
