package groebner

import (
	"errors"
	"math/bits"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// A monomial is packed into words as its layout says. A polynomial's monomials
// lie end to end in one slice.
type monomial = []uint64

// The widths of a field, in bits.
const narrowest, widest = 8, 32

// errOverflow asks for the computation to start again with wider fields.
var errOverflow = errors.New("an exponent does not fit its field")

// A layout packs exponents into fields of equal width, from the top of the first
// word down. Each block of the order has its degree and then its variables in
// reverse, so that monomials compare as strings of words once the variables'
// fields are inverted. The top bit of each field is a guard, kept clear: words
// can then be added and subtracted with no carry between fields.
type layout struct {
	vars, words int
	width       int      // of a field, in bits
	blocks      [][2]int // ranges of variables
	places      []place  // of each variable, and then of each block's degree
	mask        uint64   // all bits of the lowest field
	ones        uint64   // the lowest bit of every field
	guards      uint64   // the highest
	exponents   []uint64 // for each word, all bits of its variables' fields
}

type place struct{ word, shift int }

// widening runs a computation with the narrowest fields that it turns out to fit.
func widening[T any](vars, eliminate int, run func(*layout) (T, error)) (T, error) {
	for width := narrowest; width <= widest; width *= 2 {
		if result, err := run(newLayout(vars, eliminate, width)); !errors.Is(err, errOverflow) {
			return result, err
		}
	}
	var none T
	return none, modpoly.ErrDegree
}

func newLayout(vars, eliminate, width int) *layout {
	l := &layout{vars: vars, width: width, mask: 1<<width - 1, blocks: [][2]int{{0, vars}}}
	if 0 < eliminate && eliminate < vars {
		l.blocks = [][2]int{{0, eliminate}, {eliminate, vars}}
	}
	l.ones = ^uint64(0) / l.mask
	l.guards = l.ones << (width - 1)
	l.places = make([]place, vars+len(l.blocks))
	l.words = max(2, (len(l.places)*width+63)/64) // two words have a fast path
	l.exponents = make([]uint64, l.words)
	used := 0
	next := func() place {
		used += width
		return place{(used - 1) / 64, -used & 63}
	}
	for b, block := range l.blocks {
		l.places[vars+b] = next()
		for v := block[1] - 1; v >= block[0]; v-- {
			at := next()
			l.places[v] = at
			l.exponents[at.word] |= l.mask << at.shift
		}
	}
	return l
}

func (l *layout) field(m monomial, i int) uint64 {
	return m[l.places[i].word] >> (l.places[i].shift & 63) & l.mask
}

// at returns monomial i of a list.
func (l *layout) at(list []uint64, i int) monomial { return list[i*l.words : (i+1)*l.words] }

// pack lays out n exponent vectors.
func (l *layout) pack(exps []uint32, n int) ([]uint64, error) {
	list := make([]uint64, n*l.words)
	for i := range n {
		m, exp := l.at(list, i), exps[i*l.vars:]
		for b, block := range l.blocks {
			var degree uint64
			for v := block[0]; v < block[1]; v++ {
				if e := uint64(exp[v]); e != 0 {
					m[l.places[v].word] |= e << l.places[v].shift
					degree += e
				}
			}
			if !l.setDegree(m, b, degree) {
				return nil, errOverflow
			}
		}
	}
	return list, nil
}

func (l *layout) unpack(list []uint64) []uint32 {
	n := len(list) / l.words
	exps := make([]uint32, n*l.vars)
	for i := range n {
		m := l.at(list, i)
		for v := range l.vars {
			exps[i*l.vars+v] = uint32(l.field(m, v))
		}
	}
	return exps
}

// setDegree fills in a block's empty degree field, and reports whether it fits.
func (l *layout) setDegree(m monomial, block int, degree uint64) bool {
	at := l.places[l.vars+block]
	m[at.word] |= degree << at.shift
	return degree < 1<<(l.width-1)
}

// grade fills in the degrees that lcm leaves out, and reports whether they fit.
func (l *layout) grade(m monomial) bool {
	for b, block := range l.blocks {
		var degree uint64
		for v := block[0]; v < block[1]; v++ {
			degree += l.field(m, v)
		}
		if !l.setDegree(m, b, degree) {
			return false
		}
	}
	return true
}

func (l *layout) degree(m monomial) int {
	degree := 0
	for b := range l.blocks {
		degree += int(l.field(m, l.vars+b))
	}
	return degree
}

func (l *layout) compare(a, b monomial) int {
	for i, invert := range l.exponents {
		if a[i] != b[i] {
			if a[i]^invert > b[i]^invert {
				return 1
			}
			return -1
		}
	}
	return 0
}

// divides ignores the degree fields.
func (l *layout) divides(a, b monomial) bool {
	for i, fields := range l.exponents {
		if ^((b[i]|l.guards)-a[i])&l.guards&fields != 0 {
			return false
		}
	}
	return true
}

// larger returns the field-wise maximum of two words.
func (l *layout) larger(a, b uint64) uint64 {
	fromA := (((a | l.guards) - b) & l.guards >> ((l.width - 1) & 63)) * l.mask
	return a&fromA | b&^fromA
}

// lcm sets m to the least common multiple of a and b, without its degrees.
func (l *layout) lcm(m, a, b monomial) {
	for i, fields := range l.exponents {
		m[i] = l.larger(a[i], b[i]) & fields
	}
}

// isLCM reports whether m is the least common multiple of a and b.
func (l *layout) isLCM(m, a, b monomial) bool {
	for i, fields := range l.exponents {
		if (l.larger(a[i], b[i])^m[i])&fields != 0 {
			return false
		}
	}
	return true
}

func (l *layout) coprime(a, b monomial) bool {
	for i, fields := range l.exponents {
		if ((a[i]|l.guards)-l.ones)&((b[i]|l.guards)-l.ones)&l.guards&fields != 0 {
			return false
		}
	}
	return true
}

// sieve returns bits that say which exponents reach 1, 2, and so on while there
// is room. A divisor's bits are among its multiple's, which rules out most
// candidates at once, and the bits of an lcm are the union of its arguments'.
func (l *layout) sieve(m monomial) uint64 {
	var sieve uint64
	for level := range max(1, l.width/l.words) {
		for i, fields := range l.exponents {
			reached := ((m[i] | l.guards) - uint64(level+1)*l.ones) & l.guards & fields
			sieve |= bits.RotateLeft64(reached, level*l.words+i)
		}
	}
	return sieve
}
