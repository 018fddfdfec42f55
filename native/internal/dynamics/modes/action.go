package modes

// An action T is a flow's derivative or a cycle's substitution. The variables fall into
// clusters that depend on one another, and linearly so; on the rest they depend in one
// direction only. So a linear form in a cluster that a factor f of the characteristic
// polynomial annihilates, modulo the earlier clusters, has a part that some power of f(T)
// annihilates outright, and which differs from it by a polynomial in the earlier ones.
// These parts are a triangular system of coordinates in which T is as simple as it can be.

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/spectrum"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/graph"
)

// An action is a flow or a cycle in its own coordinates.
type action struct {
	system.Map
	cycle bool
	// connected asks for a sweep whose closure holds a cycle itself, and not only some power.
	connected bool
	blocks    []*block
	// backward writes the variables in the coordinates of all the blocks.
	backward []exact.Poly
}

// A block is the coordinates that belong to one irreducible factor.
type block struct {
	factor exact.Poly
	// There is one coordinate if the factor is linear. If it is not and chain is nil,
	// they are c, Tc, T²c and so on, as many as its degree, for a c that it annihilates.
	coordinates []exact.Poly
	// chain has the coordinate of a linear factor f and then its images under f(T), for as
	// long as they are not zero. For another factor, it is all that T makes of the coordinates.
	chain []exact.Poly
	// forms are worked out when they are first needed.
	forms []exact.Poly
}

// A cluster is variables that depend on one another, with the factors of their
// characteristic polynomial, each as often as it divides that.
type cluster struct {
	variables []int
	factors   []exact.Poly
}

func (w *worker) clusters(m system.Map) []cluster {
	uses := make(graph.Graph, len(m))
	for v, value := range m {
		uses[v] = exact.Variables(value)
	}
	component, _ := uses.Components()
	clusters := make([]cluster, slices.Max(component)+1)
	for v, i := range component {
		clusters[i].variables = append(clusters[i].variables, v)
	}
	for i, c := range clusters {
		matrix := make(exact.Matrix, len(c.variables))
		for k, v := range c.variables {
			for _, u := range c.variables {
				matrix[k] = append(matrix[k], exact.Coefficient(m[v], exact.Power(u, 1)))
			}
		}
		characteristic := w.characteristic(matrix)
		for _, f := range w.irreducibles(characteristic) {
			_, multiplicity := w.without(characteristic, f)
			clusters[i].factors = append(clusters[i].factors, slices.Repeat([]exact.Poly{f}, multiplicity)...)
		}
	}
	return clusters
}

// eigenvalues returns the factors of all the clusters.
func (w *worker) eigenvalues(m system.Map) (factors []exact.Poly) {
	for _, c := range w.clusters(m) {
		factors = append(factors, c.factors...)
	}
	return factors
}

// characteristic works modulo primes if the matrix is large and rational.
func (w *worker) characteristic(matrix exact.Matrix) exact.Poly {
	const smallMatrix = 8
	entries, modular := make([][]*big.Rat, len(matrix)), len(matrix) > smallMatrix
	for i := 0; i < len(matrix) && modular; i++ {
		for _, entry := range matrix[i] {
			value, rational := entry.Rat()
			entries[i], modular = append(entries[i], value), modular && rational
		}
	}
	if !modular {
		return w.counted(must(matrix.CharPoly(w.ctx)))
	}
	var terms []exact.Term
	for e, c := range must(spectrum.CharPoly(w.ctx, entries)) {
		terms = append(terms, exact.Term{Monomial: exact.Power(0, e), Coeff: exact.FromBig(c)})
	}
	return exact.FromTerms(terms)
}

// without divides f by a factor as often as it can.
func (w *worker) without(f, factor exact.Poly) (rest exact.Poly, multiplicity int) {
	for {
		quotient, divides, err := exact.Divide(w.ctx, f, factor)
		if check(err); !divides {
			return f, multiplicity
		}
		f, multiplicity = quotient, multiplicity+1
	}
}

func (w *worker) flow(index int) *action {
	if w.flows[index] == nil {
		w.flows[index] = w.analyse(w.system.Flows[index], false)
	}
	return w.flows[index]
}

func (w *worker) analyse(m system.Map, cycle bool) *action {
	a := &action{Map: m, cycle: cycle}
	for _, c := range w.clusters(m) {
		for _, f := range slices.CompactFunc(slices.Clone(c.factors), exact.Poly.Equal) {
			multiplicity := len(slices.DeleteFunc(slices.Clone(c.factors), func(g exact.Poly) bool { return !g.Equal(f) }))
			factors := []exact.Poly{f}
			if !cycle {
				factors = w.split(f)
			}
			for _, g := range factors {
				a.blocks = append(a.blocks, w.blocks(a, g, w.primaryPart(a, c.variables, g, multiplicity))...)
			}
		}
	}
	var coordinates []exact.Poly
	for _, b := range a.blocks {
		coordinates = append(coordinates, b.coordinates...)
	}
	a.backward = w.invert(coordinates)
	return a
}

func (w *worker) act(a *action, f exact.Poly) exact.Poly {
	if a.cycle {
		return w.substitute(f, a.Map)
	}
	return w.counted(must(a.Derive(w.ctx, f)))
}

// apply returns g(T)f, for g in variable 0.
func (w *worker) apply(a *action, g, f exact.Poly) exact.Poly {
	var sum exact.Poly
	for e := g.Degree(); e >= 0; e-- {
		sum = w.act(a, sum).Add(exact.Scale(f, coefficient(g, e)))
	}
	return sum
}

// annihilator returns the least monic g with g(T)f = 0.
func (w *worker) annihilator(a *action, f exact.Poly) exact.Poly {
	var seen span
	r := w.add(&seen, row{f, one})
	for !r.value.IsZero() {
		r = w.add(&seen, row{w.act(a, r.value), r.tag.Mul(exact.Var(0))})
	}
	return r.tag
}

// primaryPart returns the coordinates that a factor gives in a cluster.
func (w *worker) primaryPart(a *action, cluster []int, factor exact.Poly, multiplicity int) []exact.Poly {
	power := must(exact.Pow(w.ctx, factor, multiplicity))
	linear := &action{Map: make(system.Map, len(a.Map))}
	var forms []exact.Poly
	for _, v := range cluster {
		forms = append(forms, exact.Var(v))
		linear.Map[v] = filter(a.Map[v], func(m exact.Monomial) bool {
			return slices.ContainsFunc(cluster, func(u int) bool { return m == exact.Power(u, 1) })
		})
	}
	parts := w.kernel(forms, func(f exact.Poly) exact.Poly { return w.apply(linear, power, f) })
	// What is prime to the factor is invertible on the linear forms, so they stay independent.
	for i := range parts {
		foreign, _ := w.without(w.annihilator(a, w.apply(a, power, parts[i])), factor)
		for k := range parts {
			parts[k] = exact.Monic(w.apply(a, foreign, parts[k]))
		}
	}
	return parts
}

func (w *worker) blocks(a *action, factor exact.Poly, coordinates []exact.Poly) []*block {
	if factor.Degree() == 1 {
		blocks := make([]*block, len(coordinates))
		for i, c := range coordinates {
			blocks[i] = &block{factor: factor, coordinates: []exact.Poly{c}}
			for link := c; !link.IsZero(); link = w.apply(a, factor, link) {
				blocks[i].chain = append(blocks[i].chain, link)
			}
		}
		return blocks
	}
	var plain []*block
	var seen span
	linked := &block{factor: factor, coordinates: coordinates}
	for _, c := range coordinates {
		orbit := []exact.Poly{c}
		for length := w.annihilator(a, c).Degree(); len(orbit) < length; {
			orbit = append(orbit, w.act(a, orbit[len(orbit)-1]))
		}
		if linked.chain = append(linked.chain, orbit...); w.grows(&seen, row{value: c}) {
			plain = append(plain, &block{factor: factor, coordinates: orbit})
			for _, f := range orbit[1:] {
				w.add(&seen, row{value: f})
			}
		}
	}
	if len(linked.chain) > len(coordinates)*factor.Degree() || len(seen) > len(coordinates) {
		return []*block{linked}
	}
	return plain
}
