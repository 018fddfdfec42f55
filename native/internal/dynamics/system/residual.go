package system

import (
	"context"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// A Residual is a system modulo a prime, at fixed parameters, acting on a space.
// Its vectors give a value to each monomial: those of a state, or any linear
// combination of such.
type Residual struct {
	System *System
	Space  *Space
	Point  lift.Point
	// Ring has the system's variables.
	Ring          modpoly.Ring
	Flows, Resets []Operator
}

// At specialises the system. It fails with [lift.ErrUnlucky] where a denominator vanishes.
func (s *System) At(ctx context.Context, space *Space, point lift.Point) (*Residual, error) {
	r := &Residual{System: s, Space: space, Point: point, Ring: modpoly.Ring{Field: point.Field, Vars: s.Vars}}
	rows := rowBuilder{space: space, field: point.Field, sums: make([]uint32, space.Len())}
	for _, action := range s.actions() {
		maps, operators, build := s.Resets, &r.Resets, rows.substitution
		if action.Flow {
			maps, operators, build = s.Flows, &r.Flows, rows.derivation
		}
		values, err := residues(point, maps[action.Index])
		if err != nil {
			return nil, err
		}
		operator := make(Operator, space.Len())
		for i := range operator {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			build(operator, i, values)
			operator[i] = rows.take()
		}
		*operators = append(*operators, operator)
	}
	return r, nil
}

// Polys specialises polynomials, or fails with [lift.ErrUnlucky].
func (r *Residual) Polys(fs []exact.Poly) ([]modpoly.Poly, error) {
	images := make([]modpoly.Poly, len(fs))
	for i, f := range fs {
		var ok bool
		if images[i], ok = r.Point.Poly(r.Ring, f); !ok {
			return nil, lift.ErrUnlucky
		}
	}
	return images, nil
}

// Embed returns the values of the monomials at a state, and their rates of change
// along each of some directions.
func (r *Residual) Embed(state []uint32, directions [][]uint32) (values []uint32, rates [][]uint32) {
	f, space := r.Point.Field, r.Space
	values = make([]uint32, space.Len())
	values[0] = 1
	for i := 1; i < len(values); i++ {
		values[i] = f.Mul(values[space.below[i]], state[space.last[i]])
	}
	for _, direction := range directions {
		rate := make([]uint32, len(values))
		for i := 1; i < len(rate); i++ {
			below, v := space.below[i], space.last[i]
			rate[i] = f.Add(f.Mul(rate[below], state[v]), f.Mul(values[below], direction[v]))
		}
		rates = append(rates, rate)
	}
	return values, rates
}

// State reads the variables off a vector.
func (r *Residual) State(values []uint32) []uint32 {
	state := make([]uint32, r.System.Vars)
	for v, position := range r.Space.Position {
		state[v] = values[position]
	}
	return state
}

type residueTerm struct {
	monomial exact.Monomial
	coeff    uint32
}

func residues(point lift.Point, m Map) ([][]residueTerm, error) {
	values := make([][]residueTerm, len(m))
	for v, value := range m {
		for _, term := range exact.Terms(value) {
			coeff, ok := point.Scalar(term.Coeff)
			if !ok {
				return nil, lift.ErrUnlucky
			}
			values[v] = append(values[v], residueTerm{term.Monomial, coeff})
		}
	}
	return values, nil
}

// A rowBuilder sums up the image of one monomial at a time.
type rowBuilder struct {
	space *Space
	field modular.Field
	sums  []uint32
}

// addProduct adds c times monomial i times a value. The images lie in the space,
// so any term outside it is bound to cancel.
func (b *rowBuilder) addProduct(c uint32, i int, value []residueTerm) {
	for _, term := range value {
		if j, inside := b.space.Times(i, term.monomial); inside {
			b.sums[j] = b.field.Add(b.sums[j], b.field.Mul(c, term.coeff))
		}
	}
}

func (b *rowBuilder) substitution(earlier Operator, i int, values [][]residueTerm) {
	if i == 0 {
		b.sums[0] = 1
		return
	}
	for j, c := range earlier[b.space.below[i]].all() {
		b.addProduct(c, j, values[b.space.last[i]])
	}
}

// derivation uses the product rule: (m·x)' = m'·x + m·x'.
func (b *rowBuilder) derivation(earlier Operator, i int, values [][]residueTerm) {
	if i == 0 {
		return
	}
	below, v := b.space.below[i], b.space.last[i]
	variable := []residueTerm{{b.space.Monomials[b.space.Position[v]], 1}}
	for j, c := range earlier[below].all() {
		b.addProduct(c, j, variable)
	}
	b.addProduct(1, below, values[v])
}

func (b *rowBuilder) take() row {
	taken := newRow(b.sums)
	clear(b.sums)
	return taken
}
