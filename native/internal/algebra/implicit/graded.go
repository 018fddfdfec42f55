package implicit

// If the field Σ w_i x_i ∂/∂x_i is tangent to a set, it maps the set's ideal into
// itself, so the ideal is spanned by polynomials whose terms all have one weight
// Σ w_i e_i. Each weight is then interpolated by itself, and many small matrices take
// the place of one large one. The weights are only residues: a random tangent field
// tells apart all the characters of the diagonal torus that keeps the set. Wrong
// weights would lose equations, and the rest would not pass the proof.

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// In multiplications of the row kernels, this is about the cost of listing a column,
// and of evaluating it once.
const columnCost, entryCost = 50_000, 100

// slowGrowth weighs the small matrices, since many degrees in a row cost about the same.
const slowGrowth = 8

// maxEntries bounds the matrices of one degree together.
const maxEntries = 1 << 27

// maxGradedVars bounds the hulls examined: the work grows as the fourth power.
const maxGradedVars = 64

// Grade looks for a torus that is diagonal in the set's variables and keeps it, and
// reports whether there is one. The linear equations must be known.
func (in *Interpolation) Grade(ctx context.Context, rng *rand.Rand) (bool, error) {
	if in.weights != nil {
		return true, nil
	}
	r := in.set.Ring
	free := freeVariables(r, in.Hull())
	if len(free) > maxGradedVars {
		return false, nil
	}
	// The contacts at one point say little, so this takes about as many points as variables.
	contacts, err := drawContacts(ctx, in.set, free, (len(free)+spareRows)*(len(free)-in.set.Dimension))
	if len(contacts) == 0 || err != nil {
		return false, err
	}
	fields, err := (&frame{ring: r, contacts: contacts}).tangentFields(ctx, diagonalPairs(len(free)))
	if fields.Rows == 0 || err != nil {
		return false, err
	}
	in.weights = make([]uint32, r.Vars)
	for i := range fields.Rows {
		c := r.Field.Random(rng)
		for j, v := range free {
			in.weights[v] = r.Field.Add(in.weights[v], r.Field.Mul(c, fields.At(i, j)))
		}
	}
	return true, nil
}

// classes groups the positions of the columns by weight, and leaves out the weights
// that no candidate has.
func (in *Interpolation) classes() [][]int {
	var classes [][]int
	columns, numbers := in.kernel.Columns(), map[uint32]int{}
	weights := make([]uint32, len(columns))
	for j, c := range columns {
		if j > 0 {
			weights[j] = in.set.Ring.Field.Add(weights[c.Below], in.weights[c.Variable])
		}
		if _, known := numbers[weights[j]]; !known {
			numbers[weights[j]], classes = len(classes), append(classes, nil)
		}
		classes[numbers[weights[j]]] = append(classes[numbers[weights[j]]], j)
	}
	return slices.DeleteFunc(classes, func(class []int) bool { return class[len(class)-1] < in.kernel.Standard() })
}

// gradedWork is the cost of the next step, where a square matrix costs the cube of its width.
func (in *Interpolation) gradedWork() float64 {
	var work, entries, widest float64
	for _, class := range in.classes() {
		width := float64(len(class))
		work, entries, widest = work+slowGrowth*width*width*width, entries+width*width, max(widest, width)
	}
	if entries > maxEntries {
		return math.Inf(1)
	}
	return work + float64(len(in.kernel.Columns()))*(columnCost+entryCost*widest)
}

func (in *Interpolation) gradedRelations(ctx context.Context) ([]modpoly.Poly, error) {
	r, columns, classes := in.set.Ring, in.kernel.Columns(), in.classes()
	slices.SortStableFunc(classes, func(a, b []int) int { return len(b) - len(a) })
	blocks := make([]modlinalg.Matrix, len(classes))
	for i, class := range classes {
		blocks[i] = modlinalg.New(len(class)+spareRows, len(class))
	}
	values := make([]uint32, len(columns))
	for row := range blocks[0].Rows {
		if err := in.evaluate(ctx, values, row); err != nil {
			return nil, err
		}
		for i := 0; i < len(blocks) && row < blocks[i].Rows; i++ {
			for k, j := range classes[i] {
				blocks[i].Set(row, k, values[j])
			}
		}
	}
	var all []modpoly.Poly
	for i, class := range classes {
		monomials := make([][]uint32, len(class))
		for k, j := range class {
			monomials[k] = columns[j].Exponents
		}
		relations, err := modideal.Relations(ctx, r, monomials, blocks[i])
		if err != nil {
			return nil, err
		}
		all = append(all, relations...)
	}
	slices.SortFunc(all, func(f, g modpoly.Poly) int { return r.Compare(f.Exp(0), g.Exp(0)) })
	return all, nil
}
