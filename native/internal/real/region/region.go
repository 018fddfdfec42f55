// Package region finds the Zariski closure of the real solutions of polynomial
// equations and inequalities, and points among those solutions.
//
// Affine conditions are decided by elimination and linear programming. What is
// left falls into blocks that share no unknown, and each block into primes. The
// real points of an absolutely irreducible variety are dense in it as soon as one
// of them is smooth and meets the inequalities strictly. So a prime is kept once
// such a witness is found, and is replaced by its singular locus and the boundary
// of the inequalities once it is proved that there is none.
//
// Parameters are real and generic. The closure is taken with the parameters as
// further coordinates, and only its parts that lie over an open set of them count.
package region

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/graph"
)

// maxComponents bounds the product of the blocks' components.
const maxComponents = 1 << 16

// A Component is a prime ideal over the field of the parameters and numbers.
type Component struct {
	// Basis is the reduced monic grevlex basis, by rising leading monomial.
	Basis     []exact.Poly
	Dimension int
	// Dense is set if the real solutions are proved to be dense in the component.
	Dense bool
	// Irreducible is set if the component is proved to stay prime over C.
	Irreducible bool
}

// A Closure is a union of components that holds every real solution.
type Closure struct {
	// Numbers extends the ring's numbers by those that the components need.
	Numbers *exact.Tower
	// Components is empty if there is no solution.
	Components []Component
	// Assumptions are polynomials in the parameters. Where one of them is zero, there
	// may be solutions outside the components.
	Assumptions []exact.Scalar
	// Notes say what else is asked of the parameters, and why a component is not Dense.
	Notes []string
}

// Close returns the Zariski closure of the real solutions of the conditions. If
// some component is not Dense, it may be larger than that.
func Close(ctx context.Context, ring exact.Ring, conditions []bridge.Condition) (Closure, error) {
	c := closer{findings: &findings{numbers: ring.Numbers}, variables: ring.Variables, parameters: ring.Parameters}
	kept, ignored, err := c.ignoreFixedParameters(ctx, conditions)
	if err != nil {
		return Closure{}, err
	}
	components, err := c.close(ctx, kept)
	if err != nil {
		return Closure{}, err
	}
	for i := range components {
		components[i].Dense = components[i].Dense && !ignored
	}
	if len(c.room) > 0 {
		c.note("the parameters are taken to allow real initial states with %s", strings.Join(c.room, " and "))
	}
	return Closure{Numbers: c.numbers, Components: components, Assumptions: c.assumptions, Notes: c.notes}, nil
}

// findings is what grows while a region is closed.
type findings struct {
	numbers     *exact.Tower
	assumptions []exact.Scalar
	// room has the conditions that only some values of the parameters may allow.
	room, notes []string
}

// A closer works on conditions in some of the region's variables.
type closer struct {
	*findings
	variables, parameters []string
}

func (c closer) close(ctx context.Context, conditions []bridge.Condition) ([]Component, error) {
	solved, rest, feasible, err := c.simplify(ctx, conditions)
	if !feasible {
		return nil, err
	}
	product := []Component{{Dimension: len(c.variables) - len(solved), Dense: true, Irreducible: true}}
	for _, block := range c.blocks(rest) {
		factors, err := c.closeBlock(ctx, block)
		if len(factors) == 0 {
			return nil, err
		}
		if len(product)*len(factors) > maxComponents {
			return nil, fmt.Errorf("%w: an initial set has more than %d components, which is the limit", exact.ErrTooLarge, maxComponents)
		}
		product = multiply(product, factors, len(c.variables))
	}
	for i := range product {
		if product[i].Basis, err = c.joinBases(ctx, solved, product[i].Basis); err != nil {
			return nil, err
		}
	}
	return product, nil
}

// multiply intersects components that constrain different variables.
func multiply(left, right []Component, vars int) []Component {
	var product []Component
	for _, a := range left {
		for _, b := range right {
			product = append(product, Component{
				Basis:       slices.Concat(a.Basis, b.Basis),
				Dimension:   a.Dimension + b.Dimension - vars,
				Dense:       a.Dense && b.Dense,
				Irreducible: a.Irreducible && b.Irreducible,
			})
		}
	}
	return product
}

// joinBases returns the reduced basis of solved affine equations and a reduced basis in the other variables.
func (c closer) joinBases(ctx context.Context, solved echelon, basis []exact.Poly) ([]exact.Poly, error) {
	affine := solved.rows()
	if !solved.leading() {
		return ideal.Basis(ctx, len(c.variables), slices.Concat(affine, basis))
	}
	if len(basis) == 0 {
		return affine, nil
	}
	joined := slices.Clone(basis)
	for _, f := range affine {
		f, err := exact.Reduce(ctx, f, basis)
		if err != nil {
			return nil, err
		}
		joined = append(joined, f)
	}
	slices.SortFunc(joined, func(f, g exact.Poly) int { return exact.Lead(f).Monomial.Compare(exact.Lead(g).Monomial) })
	return joined, nil
}

// blocks groups conditions that share a variable or a parameter.
func (c closer) blocks(conditions []bridge.Condition) [][]bridge.Condition {
	var blocks [][]bridge.Condition
	for _, class := range graph.Classes(len(conditions), func(i int) []int {
		keys := slices.Clone(exact.Variables(conditions[i].Value))
		for _, p := range exact.Parameters(conditions[i].Value) {
			keys = append(keys, len(c.variables)+p)
		}
		return keys
	}) {
		blocks = append(blocks, pick(conditions, class))
	}
	return blocks
}

// closeBlock closes simplified conditions, working only in the variables that they mention.
func (c closer) closeBlock(ctx context.Context, block []bridge.Condition) ([]Component, error) {
	used, local := localise(block)
	inner := closer{findings: c.findings, variables: pick(c.variables, used), parameters: c.parameters}
	components, err := inner.decompose(ctx, local)
	for i, component := range components {
		components[i].Dimension += len(c.variables) - len(used)
		components[i].Basis = mapped(component.Basis, func(f exact.Poly) exact.Poly {
			return exact.Rename(f, func(v int) int { return used[v] })
		})
	}
	return components, err
}

// localise renumbers the variables that the conditions use from zero, in order.
func localise(conditions []bridge.Condition) (used []int, local []bridge.Condition) {
	used = exact.Variables(valuesOf(conditions)...)
	return used, mapped(conditions, func(c bridge.Condition) bridge.Condition {
		c.Value = exact.Rename(c.Value, func(v int) int { return slices.Index(used, v) })
		return c
	})
}

func mapped[S, T any](items []S, f func(S) T) []T {
	images := make([]T, len(items))
	for i, item := range items {
		images[i] = f(item)
	}
	return images
}

func valuesOf(conditions []bridge.Condition) []exact.Poly {
	return mapped(conditions, func(c bridge.Condition) exact.Poly { return c.Value })
}

func asEquations(fs ...exact.Poly) []bridge.Condition {
	return mapped(fs, func(f exact.Poly) bridge.Condition { return bridge.Condition{Value: f} })
}

// separate returns the values of the equations, and the other conditions.
func separate(conditions []bridge.Condition) (equations []exact.Poly, others []bridge.Condition) {
	for _, c := range conditions {
		if c.Relation == bridge.Zero {
			equations = append(equations, c.Value)
		} else {
			others = append(others, c)
		}
	}
	return equations, others
}
