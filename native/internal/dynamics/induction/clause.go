package induction

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// A Clause is a disjunction of atoms with integer coefficients. With no atom it is false.
type Clause struct {
	Atoms []bridge.Condition
	// Key is shared by equal clauses only.
	Key string
	// Symbols lists those that occur, rising.
	Symbols []int
	// Valid is set if some atom was true whatever the symbols; Atoms is then just 0 = 0.
	Valid bool
	// rounded has the atoms' polynomials in floating point.
	rounded []Rounded
}

func newClause(atoms ...bridge.Condition) *Clause {
	c := &Clause{}
	var keys []string
	var values []exact.Poly
	for _, atom := range atoms {
		sign, _ := exact.Sign(exact.Lead(atom.Value).Coeff)
		if atom.Value.Degree() < 1 {
			if admits(atom.Relation, sign) {
				return &Clause{Atoms: []bridge.Condition{{}}, Key: "true", Valid: true, rounded: []Rounded{nil}}
			}
			continue
		}
		atom.Value = exact.Primitive(atom.Value)
		if sign < 0 && Ordered(atom.Relation) {
			atom.Value = atom.Value.Neg()
		}
		if key := exact.Key(atom.Value) + strconv.Itoa(int(atom.Relation)); !slices.Contains(keys, key) {
			c.Atoms, keys, values = append(c.Atoms, atom), append(keys, key), append(values, atom.Value)
			c.rounded = append(c.rounded, Round(atom.Value))
		}
	}
	slices.Sort(keys)
	c.Key, c.Symbols = strings.Join(keys, "|"), exact.Variables(values...)
	return c
}

// Ordered reports whether a relation is an inequality other than ≠.
func Ordered(r bridge.Relation) bool { return r == bridge.Positive || r == bridge.NonNegative }

func admits(r bridge.Relation, sign int) bool {
	return [...]bool{bridge.Zero: sign == 0, bridge.NonZero: sign != 0, bridge.Positive: sign > 0, bridge.NonNegative: sign >= 0}[r]
}

func closed(r bridge.Relation) bool { return admits(r, 0) }

// Not returns the negation of an atom.
func Not(c bridge.Condition) bridge.Condition {
	opposite := [...]bridge.Relation{
		bridge.Zero: bridge.NonZero, bridge.NonZero: bridge.Zero, bridge.Positive: bridge.NonNegative, bridge.NonNegative: bridge.Positive,
	}
	return bridge.Condition{Value: c.Value.Neg(), Relation: opposite[c.Relation]}
}

// Size measures how hard a clause is to read and to reason about.
func (c *Clause) Size() (size int) {
	for _, atom := range c.Atoms {
		size += atom.Value.Degree() * atom.Value.Degree() * len(exact.Terms(atom.Value))
	}
	return size * len(c.Atoms)
}

func (c *Clause) terms() (terms int) {
	for _, rounded := range c.rounded {
		terms += len(rounded)
	}
	return terms
}

// Linear reports whether a clause is one linear equation or inequality.
func (c *Clause) Linear() bool {
	return len(c.Atoms) == 1 && c.Atoms[0].Value.Degree() == 1 && c.Atoms[0].Relation != bridge.NonZero
}

// roundingError is the share of a sum's terms below which its sign is in doubt.
const roundingError = 1e-11

// seemsTrue evaluates a clause in floating point, taking a doubtful value for zero. This only ever guides a choice.
func (c *Clause) seemsTrue(point []float64) bool {
	for i, atom := range c.Atoms {
		value, scale := c.rounded[i].At(point)
		sign := 0
		if math.Abs(value) > roundingError*scale {
			sign = int(math.Copysign(1, value))
		}
		if admits(atom.Relation, sign) {
			return true
		}
	}
	return false
}

// seemsFalse is the opposite of seemsTrue, except that a doubtful value settles nothing.
func (c *Clause) seemsFalse(point []float64) bool { return c.FailsAt(point, roundingError, 0) }

// FailsAt reports whether each atom is false at a point, by a margin relative to its terms plus an absolute one.
func (c *Clause) FailsAt(point []float64, relative, absolute float64) bool {
	for i, atom := range c.Atoms {
		value, scale := c.rounded[i].At(point)
		margin := relative*scale + absolute*c.rounded[i].largestCoefficient()
		plain := math.Abs(value) > margin
		if !plain && (value != 0 || absolute > 0) || admits(atom.Relation, cmp.Compare(value, 0)) {
			return false
		}
	}
	return true
}

// Rounded is a rational polynomial in floating point.
type Rounded []roundedTerm

type roundedTerm struct {
	coeff  float64
	powers [][2]int
}

// Round rounds the coefficients of p.
func Round(p exact.Poly) Rounded {
	rounded := make(Rounded, len(exact.Terms(p)))
	for i, term := range exact.Terms(p) {
		coeff, _ := term.Coeff.Rat()
		rounded[i].coeff, _ = coeff.Float64()
		for v, e := range term.Monomial.All() {
			rounded[i].powers = append(rounded[i].powers, [2]int{v, e})
		}
	}
	return rounded
}

// At returns the value at a point, whose missing coordinates are zero, and the sum of the terms' magnitudes.
func (r Rounded) At(point []float64) (value, scale float64) {
	for _, term := range r {
		product := term.coeff
		for _, power := range term.powers {
			switch v, e := power[0], power[1]; {
			case v >= len(point):
				product = 0
			case e == 1:
				product *= point[v]
			default:
				product *= math.Pow(point[v], float64(e))
			}
		}
		value, scale = value+product, scale+math.Abs(product)
	}
	return value, scale
}

func (r Rounded) largestCoefficient() (largest float64) {
	for _, term := range r {
		largest = max(largest, math.Abs(term.coeff))
	}
	return largest
}
