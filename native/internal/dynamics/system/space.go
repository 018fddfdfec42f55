package system

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
)

// MaxMonomials bounds the side of any dense matrix, to about 600 MB.
const MaxMonomials = 12000

// liftingWork bounds the expansions that find a space for polynomial updates, to a few seconds.
const liftingWork = 2_000_000_000

// A Space is spanned by the monomials up to some degree and by all that flows and
// resets make of them, so the system acts on it linearly. At degree 1 this adds
// the coordinate that is always 1, and lifts polynomial updates to linear ones.
type Space struct {
	// Monomials rise in grevlex order from 1, and include each other's divisors.
	Monomials []exact.Monomial
	// Position locates each variable among the monomials.
	Position []int

	index map[exact.Monomial]int
	// next[i*vars+v] is monomial i times variable v, or 0 if that is outside.
	next []int32
	// Monomial i, unless it is 1, is monomial below[i] times variable last[i].
	below, last []int
}

// Space returns the space that holds the polynomials of at most a degree. It
// fails with [exact.ErrTooLarge] past limit monomials.
func (s *System) Space(ctx context.Context, degree, limit int) (*Space, error) {
	if !s.Liftable() {
		return nil, fmt.Errorf("%w: the updates raise degrees without bound", exact.ErrTooLarge)
	}
	space := &Space{index: map[exact.Monomial]int{}}
	tooLarge := fmt.Errorf("%w: degree %d needs more than %d monomials", exact.ErrTooLarge, degree, limit)
	variables := make([]exact.Monomial, s.Vars)
	for v := range variables {
		variables[v] = exact.Lead(exact.Var(v)).Monomial
	}
	space.add("")
	affine, work := s.Affine(), budget.New(liftingWork)
	for i := 0; i < len(space.Monomials); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(space.Monomials) > limit {
			return nil, tooLarge
		}
		m := space.Monomials[i]
		if m.Degree() < degree {
			for _, variable := range variables {
				space.add(m.Mul(variable))
			}
		}
		if !affine {
			if err := space.addImages(ctx, s, work, m, variables); err != nil {
				return nil, err
			}
		}
	}
	space.tabulate(variables)
	return space, nil
}

func (space *Space) add(m exact.Monomial) {
	if _, known := space.index[m]; !known {
		space.index[m] = len(space.Monomials)
		space.Monomials = append(space.Monomials, m)
	}
}

func (space *Space) addImages(ctx context.Context, s *System, work *budget.Budget, m exact.Monomial, variables []exact.Monomial) error {
	for v := range m.All() {
		space.add(m.Div(variables[v]))
	}
	for _, action := range s.actions() {
		expand, maps := work.Substitute, s.Resets
		if action.Flow {
			expand, maps = work.Derive, s.Flows
		}
		image, err := expand(ctx, Monomial(m), maps[action.Index])
		if err != nil {
			return err
		}
		for _, term := range exact.Terms(image) {
			space.add(term.Monomial)
		}
	}
	return nil
}

func (space *Space) tabulate(variables []exact.Monomial) {
	slices.SortFunc(space.Monomials, exact.Monomial.Compare)
	for i, m := range space.Monomials {
		space.index[m] = i
	}
	size, vars := len(space.Monomials), len(variables)
	space.next, space.below, space.last = make([]int32, size*vars), make([]int, size), make([]int, size)
	for i, m := range space.Monomials {
		for v := range m.All() {
			space.below[i], space.last[i] = space.index[m.Div(variables[v])], v
			space.next[space.below[i]*vars+v] = int32(i)
		}
	}
	for _, variable := range variables {
		space.Position = append(space.Position, space.index[variable])
	}
}

// Len is the number of monomials.
func (space *Space) Len() int {
	return len(space.Monomials)
}

// Times returns the position of monomial i times m, if that is in the space.
func (space *Space) Times(i int, m exact.Monomial) (int, bool) {
	for v, exponent := range m.All() {
		for range exponent {
			if i = int(space.next[i*len(space.Position)+v]); i == 0 {
				return 0, false
			}
		}
	}
	return i, true
}

// Exponents returns each monomial as a vector.
func (space *Space) Exponents() [][]uint32 {
	vectors := make([][]uint32, space.Len())
	for i, m := range space.Monomials {
		vectors[i] = make([]uint32, len(space.Position))
		for v, exponent := range m.All() {
			vectors[i][v] = uint32(exponent)
		}
	}
	return vectors
}

// An Action is one of a system's flows or resets.
type Action struct {
	Flow  bool
	Index int
}

func (s *System) actions() []Action {
	var all []Action
	for i := range s.Flows {
		all = append(all, Action{Flow: true, Index: i})
	}
	for i := range s.Resets {
		all = append(all, Action{Index: i})
	}
	return all
}

// Monomial returns m as a polynomial.
func Monomial(m exact.Monomial) exact.Poly {
	return exact.FromTerms([]exact.Term{{Monomial: m, Coeff: exact.Int(1)}})
}

func (s *System) act(ctx context.Context, action Action, f exact.Poly) (exact.Poly, error) {
	if action.Flow {
		return s.Flows[action.Index].Derive(ctx, f)
	}
	return exact.Substitute(ctx, f, s.Resets[action.Index])
}

// Matrix returns the exact matrix by which an action changes the values of the
// space's monomials.
func (s *System) Matrix(ctx context.Context, space *Space, action Action) (exact.Matrix, error) {
	matrix := make(exact.Matrix, space.Len())
	for i, m := range space.Monomials {
		image, err := s.act(ctx, action, Monomial(m))
		if err != nil {
			return nil, err
		}
		matrix[i] = make([]exact.Scalar, space.Len())
		for _, term := range exact.Terms(image) {
			matrix[i][space.index[term.Monomial]] = term.Coeff
		}
	}
	return matrix, nil
}

// Poly returns the combination of the monomials with the given coefficients.
func (space *Space) Poly(coefficients []exact.Scalar) exact.Poly {
	var terms []exact.Term
	for i, c := range coefficients {
		if !c.IsZero() {
			terms = append(terms, exact.Term{Monomial: space.Monomials[i], Coeff: c})
		}
	}
	return exact.FromTerms(terms)
}
