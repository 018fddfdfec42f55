package implicit

// An affine vector field keeps a set if it is tangent at random points, which is a
// linear condition. The constant fields among them show the set to be a cylinder.
// A random one of the others generates a maximal torus, so its generalised
// eigenfunctions are coordinates in which that torus is diagonal, and the diagonal
// fields that are tangent give its weights. None of this has to be proved: it only
// suggests coordinates, and the ideal found in them is prime whatever they are.

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// A Jet is a point of a set with a basis of the tangent space there.
type Jet struct {
	Point    []uint32
	Tangents [][]uint32
}

// ErrNotSplit says that a torus is not diagonal at this prime, but is at many others.
var ErrNotSplit = errors.New("a torus is not diagonal mod p")

const (
	// maxSymmetryVars bounds the hulls examined: the work grows as the sixth power.
	maxSymmetryVars = 16
	// splitTries is how many random fields are tried for one with eigenvalues in F_p.
	splitTries = 8
	// Roots of at most commonDegree lie in F_p at a fair share of primes.
	commonDegree = 3
	// maxWeight is small enough that a random residue seldom passes for a fraction.
	maxWeight = 1 << 10
)

// Symmetries returns coordinates for [NewQuotient], or nil. If it fails with
// [ErrNotSplit], the coordinates are still of use, but have no weights.
func Symmetries(ctx context.Context, set Set, hull []modpoly.Poly, rng *rand.Rand) ([]Weighted, error) {
	r := set.Ring
	free := freeVariables(r, hull)
	if len(free) > maxSymmetryVars {
		return nil, nil
	}
	contacts, err := drawContacts(ctx, set, free, 2*(len(free)+1)*(len(free)+1))
	if len(contacts) == 0 || err != nil {
		return nil, err
	}
	frame, err := baseOfCylinder(ctx, r, free, contacts)
	if err != nil {
		return nil, err
	}
	if err := frame.diagonalise(ctx, rng); err != nil {
		return frame.weighted(nil), err
	}
	weights, err := frame.weights(ctx)
	return frame.weighted(weights), err
}

// A contact is a point, with 1 appended, and a covector that annihilates the
// tangent space there, with 0 appended.
type contact struct {
	point, normal []uint32
}

// drawContacts draws at least some number, in some variables. A set that fills their space has none.
func drawContacts(ctx context.Context, set Set, variables []int, count int) ([]contact, error) {
	var contacts []contact
	for len(contacts) < count {
		jet, err := set.Jet()
		if err != nil {
			return nil, err
		}
		tangents := modlinalg.Matrix{Rows: len(jet.Tangents), Cols: len(variables)}
		for _, v := range jet.Tangents {
			tangents.Data = append(tangents.Data, entries(v, variables)...)
		}
		normals, err := modlinalg.Kernel(ctx, set.Ring.Field, tangents)
		if normals.Rows == 0 || err != nil {
			return nil, err
		}
		for i := range normals.Rows {
			contacts = append(contacts, contact{append(entries(jet.Point, variables), 1), append(slices.Clone(normals.Row(i)), 0)})
		}
	}
	return contacts, nil
}

func entries(v []uint32, positions []int) []uint32 {
	picked := make([]uint32, len(positions), len(positions)+1)
	for i, position := range positions {
		picked[i] = v[position]
	}
	return picked
}

// A frame is some affine coordinates, and then the constant 1, with contacts written in them.
type frame struct {
	ring     modpoly.Ring
	forms    []modpoly.Poly
	contacts []contact
}

// baseOfCylinder takes as coordinates a basis of the span of all normals.
func baseOfCylinder(ctx context.Context, r modpoly.Ring, variables []int, contacts []contact) (*frame, error) {
	normals := modlinalg.Matrix{Rows: len(contacts), Cols: len(variables) + 1}
	for _, c := range contacts {
		normals.Data = append(normals.Data, c.normal...)
	}
	pivots, err := modlinalg.Echelon(ctx, r.Field, normals)
	if err != nil {
		return nil, err
	}
	base, fr := modlinalg.Matrix{Rows: len(pivots), Cols: normals.Cols, Data: normals.Data[:len(pivots)*normals.Cols]}, &frame{ring: r}
	for i := range pivots {
		coeffs := make([]uint32, r.Vars+1)
		for j, v := range variables {
			coeffs[v] = base.At(i, j)
		}
		fr.forms = append(fr.forms, r.Linear(coeffs))
	}
	fr.forms = append(fr.forms, r.Const(1))
	for _, c := range contacts {
		fr.contacts = append(fr.contacts, contact{append(modlinalg.Apply(r.Field, base, c.point), 1), append(entries(c.normal, pivots), 0)})
	}
	return fr, nil
}

// tangentFields solves for the fields that are combinations of x_j ∂/∂x_i, over some pairs (i, j).
func (fr *frame) tangentFields(ctx context.Context, pairs [][2]int) (modlinalg.Matrix, error) {
	conditions := modlinalg.New(len(fr.contacts), len(pairs))
	for row, c := range fr.contacts {
		for column, pair := range pairs {
			conditions.Set(row, column, fr.ring.Field.Mul(c.normal[pair[0]], c.point[pair[1]]))
		}
	}
	return modlinalg.Kernel(ctx, fr.ring.Field, conditions)
}

// diagonalise changes to the generalised eigenfunctions of a random tangent field.
func (fr *frame) diagonalise(ctx context.Context, rng *rand.Rand) error {
	f, size := fr.ring.Field, len(fr.forms)
	var pairs [][2]int
	for k := range (size - 1) * size {
		pairs = append(pairs, [2]int{k / size, k % size})
	}
	fields, err := fr.tangentFields(ctx, pairs)
	line, worst := modunivariate.Ring{Field: f}, size
	for try := 0; try < splitTries && err == nil; try++ {
		field := modlinalg.New(size, size)
		for i := range fields.Rows {
			f.AddMul(field.Data[:len(pairs)], fields.Row(i), f.Random(rng))
		}
		eigenvalues := line.Radical(modlinalg.CharPoly(f, field))
		var pattern []int
		if pattern, err = line.Pattern(ctx, eigenvalues); err == nil {
			if worst = min(worst, slices.Max(pattern)); worst == 1 {
				return fr.changeTo(ctx, field, line.Roots(eigenvalues))
			}
		}
	}
	if err == nil && worst <= commonDegree {
		return ErrNotSplit
	}
	return err
}

func (fr *frame) changeTo(ctx context.Context, field modlinalg.Matrix, eigenvalues []uint32) error {
	f, size := fr.ring.Field, len(fr.forms)
	constant, chosen := modlinalg.Identity(size).Row(size-1), modlinalg.NewSpan(f, size)
	chosen.Add(constant)
	change := modlinalg.Matrix{Rows: size, Cols: size}
	for _, eigenvalue := range eigenvalues {
		functions, err := modlinalg.LeftEigenvectors(ctx, f, field, eigenvalue)
		if err != nil {
			return err
		}
		for _, function := range functions {
			if chosen.Add(function) {
				change.Data = append(change.Data, function...)
			}
		}
	}
	change.Data = append(change.Data, constant...)
	forms := make([]modpoly.Poly, size)
	for i := range forms {
		for j, c := range change.Row(i) {
			forms[i] = fr.ring.Add(forms[i], fr.ring.Scale(fr.forms[j], c))
		}
	}
	inverse, _ := modlinalg.Inverse(f, change)
	dual := inverse.Transpose()
	for i, c := range fr.contacts {
		fr.contacts[i] = contact{modlinalg.Apply(f, change, c.point), modlinalg.Apply(f, dual, c.normal)}
	}
	fr.forms = forms
	return nil
}

// weights returns integer rows that span the diagonal tangent fields, as far as those are small.
func (fr *frame) weights(ctx context.Context) ([][]*big.Int, error) {
	fields, err := fr.tangentFields(ctx, diagonalPairs(len(fr.forms)-1))
	var rows [][]*big.Int
	for i := range fields.Rows {
		if row := smallMultiple(fr.ring.Field, fields.Row(i)); row != nil {
			rows = append(rows, row)
		}
	}
	return rows, err
}

func diagonalPairs(n int) [][2]int {
	pairs := make([][2]int, n)
	for i := range pairs {
		pairs[i] = [2]int{i, i}
	}
	return pairs
}

// smallMultiple returns a multiple of v whose entries are small integers, or nil.
func smallMultiple(f modular.Field, v []uint32) []*big.Int {
	for scale := uint32(1); scale <= maxWeight; scale++ {
		var row []*big.Int
		for _, c := range v {
			if shifted := f.Add(f.Mul(c, scale), maxWeight); shifted <= 2*maxWeight {
				row = append(row, big.NewInt(int64(shifted)-maxWeight))
			}
		}
		if len(row) == len(v) {
			return row
		}
	}
	return nil
}

func (fr *frame) weighted(weights [][]*big.Int) []Weighted {
	coordinates := make([]Weighted, len(fr.forms)-1)
	for i := range coordinates {
		coordinates[i].Form = fr.forms[i]
		for _, row := range weights {
			coordinates[i].Weight = append(coordinates[i].Weight, row[i])
		}
	}
	return coordinates
}
