package system

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/cache"
)

// Inductive checks exactly that equations, one list for each location, hold on
// the initial states and are kept by every flow and edge.
//
// Membership is shown by division, so true is a proof whatever the lists are.
// For false to be one too, each list must be a Gröbner basis up to the degree of
// what is pulled back to it.
func (s *System) Inductive(ctx context.Context, equations [][]exact.Poly) (bool, error) {
	for _, start := range s.Starts {
		if ok, err := Divisible(ctx, equations[start.Location], start.Basis); !ok {
			return false, err
		}
	}
	classes := classify(equations)
	type obligation struct{ flow, reset, from, to int }
	met := map[obligation]bool{}
	for q, location := range s.Locations {
		for _, flow := range location.Flows {
			if o := (obligation{flow, Unchanged, classes[q], classes[q]}); !met[o] {
				if ok, err := flowKeeps(ctx, s.Flows[flow], equations[q]); !ok {
					return false, err
				}
				met[o] = true
			}
		}
	}
	for _, edge := range s.Edges {
		o := obligation{-1, edge.Reset, classes[edge.From], classes[edge.To]}
		plain := len(edge.Free) == 0
		if plain && (met[o] || edge.Reset == Unchanged && o.from == o.to) {
			continue
		}
		if ok, err := s.edgeKeeps(ctx, edge, equations[edge.From], equations[edge.To]); !ok {
			return false, err
		}
		met[o] = met[o] || plain && !edge.Guarded()
	}
	return true, nil
}

// classify numbers the locations so that those with the same equations share a
// number, and each obligation among them is checked once.
func classify(equations [][]exact.Poly) []int {
	classes := make([]int, len(equations))
	if len(equations) == 1 {
		return classes
	}
	numbers := map[cache.Key]int{}
	for q, list := range equations {
		key := Map(list).Key()
		if _, known := numbers[key]; !known {
			numbers[key] = q
		}
		classes[q] = numbers[key]
	}
	return classes
}

// Divisible reports whether division by the divisors leaves nothing of any of fs.
func Divisible(ctx context.Context, fs, divisors []exact.Poly) (bool, error) {
	for _, f := range fs {
		// Each step of the division would otherwise cancel the long denominators of a monic f anew.
		if exact.IsRational(f) {
			f = exact.Scale(f, exact.Denominator(f))
		}
		if remainder, err := exact.Reduce(ctx, f, divisors); err != nil || !remainder.IsZero() {
			return false, err
		}
	}
	return true, nil
}

func flowKeeps(ctx context.Context, flow Map, equations []exact.Poly) (bool, error) {
	velocity, err := onHull(ctx, flow, equations)
	if err != nil {
		return false, err
	}
	for _, f := range equations {
		derivative, err := velocity.Derive(ctx, f)
		if err != nil {
			return false, err
		}
		if ok, err := Divisible(ctx, []exact.Poly{derivative}, equations); !ok {
			return false, err
		}
	}
	return true, nil
}

// Derive returns the derivative of f along the flow.
func (m Map) Derive(ctx context.Context, f exact.Poly) (exact.Poly, error) {
	var terms []exact.Term
	for _, v := range exact.Variables(f) {
		product, err := exact.Product(ctx, exact.Derivative(f, v), m[v])
		if err != nil {
			return exact.Poly{}, err
		}
		terms = append(terms, exact.Terms(product)...)
	}
	return exact.FromTerms(terms), nil
}

// images gives each variable its value after an edge. A free choice is a further variable.
func (s *System) images(edge Edge) Map {
	images := Identity(s.Vars)
	if edge.Reset != Unchanged {
		images = slices.Clone(s.Resets[edge.Reset])
	}
	for i, v := range edge.Free {
		images[v] = exact.Var(s.Vars + i)
	}
	return images
}

// unmet pulls a target's equations back over an edge, and returns what division by
// those of its source leaves of them.
func (s *System) unmet(ctx context.Context, edge Edge, from, to []exact.Poly) ([]exact.Poly, error) {
	if len(to) == 0 {
		return nil, nil
	}
	images, err := onHull(ctx, s.images(edge), from)
	if err != nil {
		return nil, err
	}
	var left []exact.Poly
	for _, f := range to {
		if f, err = exact.Substitute(ctx, f, images); err != nil {
			return nil, err
		}
		if f, err = exact.Reduce(ctx, f, from); err != nil {
			return nil, err
		}
		if !f.IsZero() {
			left = append(left, f)
		}
	}
	return left, nil
}

func (s *System) edgeKeeps(ctx context.Context, edge Edge, from, to []exact.Poly) (bool, error) {
	left, err := s.unmet(ctx, edge, from, to)
	if err != nil || len(left) == 0 || !edge.Guarded() {
		return err == nil && len(left) == 0, err
	}
	vars := s.Vars + len(edge.Free)
	enabled, err := ideal.Basis(ctx, vars, slices.Concat(from, edge.Zero))
	if err != nil {
		return false, err
	}
	for _, f := range left {
		if f, err = productModulo(ctx, enabled, append([]exact.Poly{f}, edge.NonZero...)); err != nil {
			return false, err
		}
		if f.IsZero() {
			continue
		}
		if ok, err := ideal.InRadical(ctx, vars, f, enabled); !ok || err != nil {
			return false, err
		}
	}
	return true, nil
}

func productModulo(ctx context.Context, basis, factors []exact.Poly) (product exact.Poly, err error) {
	product = exact.Const(exact.Int(1))
	for _, f := range factors {
		if product, err = exact.Product(ctx, product, f); err != nil {
			return product, err
		}
		if product, err = exact.Reduce(ctx, product, basis); err != nil {
			return product, err
		}
	}
	return product, nil
}

// onHull rewrites a map by the linear equations, which keeps the variables that
// they determine out of everything built from it.
func onHull(ctx context.Context, m Map, equations []exact.Poly) (Map, error) {
	linear := slices.DeleteFunc(slices.Clone(equations), func(f exact.Poly) bool { return f.Degree() > 1 })
	if len(linear) == 0 || len(linear) == len(equations) {
		return m, nil
	}
	reduced := make(Map, len(m))
	for v, value := range m {
		var err error
		if reduced[v], err = exact.Reduce(ctx, value, linear); err != nil {
			return nil, err
		}
	}
	return reduced, nil
}
