package readable

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// A graph is sought among at most maxGraphVariables and maxGraphTerms. Where linear equations leave a choice,
// the first maxBases of their variables are each tried as the one to write the others in.
const maxGraphVariables, maxGraphTerms, maxBases = 12, 60, 3

// slope returns the coefficient of variable v in f, if v occurs in no other term.
func slope(f exact.Poly, v int) (exact.Scalar, bool) {
	var c exact.Scalar
	for _, term := range exact.Terms(f) {
		if term.Monomial.Exponent(v) > 0 {
			if c = term.Coeff; term.Monomial.Degree() > 1 {
				return c, false
			}
		}
	}
	return c, !c.IsZero()
}

// gives reports whether f gives v as a polynomial in the others, without a division by parameters.
func gives(f exact.Poly, v int) bool {
	c, alone := slope(f, v)
	if alone && exact.HasParams(f) {
		c, _ = slope(exact.Primitive(f), v)
	}
	return alone && !c.HasParams()
}

// solveFor puts the value that f gives v in some polynomials. It reports false if they would grow too large.
func (p page) solveFor(ctx context.Context, f exact.Poly, v int, fs []exact.Poly) ([]exact.Poly, bool, error) {
	c, _ := slope(f, v)
	images := make([]exact.Poly, p.vars())
	for _, w := range exact.Variables(fs...) {
		images[w] = exact.Var(w)
	}
	images[v] = exact.Var(v).Sub(exact.Scale(f, c.Inv()))
	solved := slices.Clone(fs)
	for i, g := range fs {
		power, terms := exact.DegreeIn(g, v), 1
		if power <= 0 {
			continue
		}
		for k := 1; k <= power && terms <= maxTerms; k++ {
			terms = terms * (size(f) - 2 + k) / k
		}
		if terms > maxTerms || power*images[v].Degree() > p.degree {
			return nil, false, nil
		}
		var err error
		if solved[i], err = exact.Substitute(ctx, g, images); err != nil || solved[i].Degree() > p.degree {
			return nil, false, err
		}
	}
	return solved, small(solved), nil
}

// definitions returns the equations of the staying condition that give a variable, as
// they were written, and the other generators without those variables.
func (p page) definitions(ctx context.Context, generators []exact.Poly) (defined, rest []exact.Poly, err error) {
	location := p.automaton.Locations[p.location]
	var read []int
	for _, update := range location.Flow {
		read = append(read, exact.Variables(update.Value)...)
	}
	rest = generators
	for _, condition := range location.While {
		f, v := condition.Value, -1
		if condition.Relation != bridge.Zero || f.Degree() > p.degree {
			continue
		}
		for _, w := range exact.Variables(f) {
			if c, _ := slope(f, w); gives(f, w) && c.Mul(c).IsOne() && !slices.Contains(read, w) && !slices.Contains(exact.Variables(defined...), w) {
				v = w
			}
		}
		if v < 0 {
			continue
		}
		remainder, err := exact.Reduce(ctx, f, generators)
		if err != nil {
			return nil, nil, err
		}
		if !remainder.IsZero() {
			continue
		}
		solved, ok, err := p.solveFor(ctx, f, v, rest)
		if ok {
			defined = append(defined, f)
			rest, err = thinned(ctx, nil, solved)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return defined, rest, nil
}

// graph solves for as many of some variables as it can, the last first. It returns the
// equations that give them, in the other variables, and what is left. It stops early once
// those have more than limit terms.
func (p page) graph(ctx context.Context, generators []exact.Poly, variables []int, limit int) (solved, rest []exact.Poly, err error) {
	rest, variables = generators, slices.Clone(variables)
	for {
		i, v := simplest(rest, variables)
		if i < 0 || size(solved...)+size(rest...) > limit {
			return solved, rest, nil
		}
		f := rest[i]
		variables = slices.DeleteFunc(variables, func(w int) bool { return w == v })
		all, ok, err := p.solveFor(ctx, f, v, slices.Concat(solved, rest[:i], rest[i+1:]))
		if ok {
			rest, err = thinned(ctx, nil, all[len(solved):])
			solved = append(all[:len(solved):len(solved)], f)
		}
		if err != nil {
			return nil, nil, err
		}
	}
}

// simplest returns the position of a generator of least degree that gives one of some variables, or -1.
func simplest(generators []exact.Poly, variables []int) (position, variable int) {
	position = -1
	for i, f := range generators {
		if position >= 0 && generators[position].Degree() <= f.Degree() {
			continue
		}
		for _, v := range exact.Variables(f) {
			if slices.Contains(variables, v) && gives(f, v) {
				position, variable = i, v
			}
		}
	}
	return position, variable
}

// asGraph writes some variables as polynomials in the others, if that is shorter.
func (p page) asGraph(ctx context.Context, generators []exact.Poly) ([]exact.Poly, error) {
	variables := exact.Variables(generators...)
	if len(generators) < 2 || len(variables) > maxGraphVariables || size(generators...) > maxGraphTerms || !slices.ContainsFunc(generators, func(f exact.Poly) bool { return f.Degree() > 1 }) {
		return generators, nil
	}
	bases := exact.Variables(slices.DeleteFunc(slices.Clone(generators), func(f exact.Poly) bool { return len(exact.Variables(f)) < 2 || f.Degree() > 1 })...)
	if len(bases) == 0 {
		bases = []int{-1}
	}
	best := generators
	for _, base := range bases[:min(len(bases), maxBases)] {
		solved, rest, err := p.graph(ctx, generators, slices.DeleteFunc(slices.Clone(variables), func(v int) bool { return v == base }), size(best...)+plainTerms)
		if err != nil {
			return nil, err
		}
		if all := slices.Concat(solved, rest); cmp.Or(size(all...)-size(best...), len(all)-len(best)) < 0 {
			best = all
		}
	}
	return best, nil
}
