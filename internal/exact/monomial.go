package exact

import (
	"encoding/binary"
	"iter"
	"math"
	"strings"
)

// MaxExponent is the highest power of a variable that a monomial may hold.
const MaxExponent = math.MaxInt32

// A Monomial is a product of powers of variables; "" is 1.
//
// It is packed in big-endian words so that the order of strings is grevlex: the
// degree, then the complement of each (variable, exponent) pair, last variable first.
type Monomial string

const (
	wordSize = 8
	// scratchSize keeps most monomials on the stack while they are built.
	scratchSize = 16 * wordSize
)

// NewMonomial returns the monomial with the given exponent for each variable.
func NewMonomial(exponents []uint32) Monomial {
	packed := make([]byte, wordSize, scratchSize)
	degree := 0
	for v := len(exponents) - 1; v >= 0; v-- {
		packed = appendPower(packed, v, int(exponents[v]))
		degree += int(exponents[v])
	}
	return Monomial(seal(packed, degree))
}

// Power returns variable v to the power e.
func Power(v, e int) Monomial {
	return Monomial(seal(appendPower(make([]byte, wordSize, 2*wordSize), v, e), e))
}

func appendPower(packed []byte, v, e int) []byte {
	if e == 0 {
		return packed
	}
	return binary.BigEndian.AppendUint64(packed, ^(uint64(v)<<32 | uint64(e)))
}

// seal writes the degree into the word reserved for it.
func seal(packed []byte, degree int) []byte {
	if degree == 0 {
		return packed[:0]
	}
	binary.BigEndian.PutUint64(packed, uint64(degree))
	return packed
}

func (m Monomial) word(at int) uint64 {
	w := m[at : at+wordSize]
	return uint64(w[7]) | uint64(w[6])<<8 | uint64(w[5])<<16 | uint64(w[4])<<24 |
		uint64(w[3])<<32 | uint64(w[2])<<40 | uint64(w[1])<<48 | uint64(w[0])<<56
}

// power returns the pair at a byte offset, or variable -1 past the end.
func (m Monomial) power(at int) (v, e int) {
	if at >= len(m) {
		return -1, 0
	}
	w := ^m.word(at)
	return int(w >> 32), int(uint32(w))
}

// Degree returns the sum of the exponents.
func (m Monomial) Degree() int {
	if m == "" {
		return 0
	}
	return int(m.word(0))
}

// Exponent returns the power of variable v in m.
func (m Monomial) Exponent(v int) int {
	for at := wordSize; at < len(m); at += wordSize {
		if u, e := m.power(at); u == v {
			return e
		}
	}
	return 0
}

// All yields each variable of m, rising, with its exponent.
func (m Monomial) All() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for at := len(m) - wordSize; at >= wordSize; at -= wordSize {
			if !yield(m.power(at)) {
				return
			}
		}
	}
}

// merge packs into scratch the monomial whose exponents combine those of m and n.
func merge(scratch []byte, m, n Monomial, combine func(a, b int) int) []byte {
	packed := binary.BigEndian.AppendUint64(scratch[:0], 0)
	degree := 0
	for i, j := wordSize, wordSize; i < len(m) || j < len(n); {
		u, a := m.power(i)
		v, b := n.power(j)
		switch {
		case u > v:
			i, b = i+wordSize, 0
		case u < v:
			j, a = j+wordSize, 0
		default:
			i, j = i+wordSize, j+wordSize
		}
		e := combine(a, b)
		packed = appendPower(packed, max(u, v), e)
		degree += e
	}
	return seal(packed, degree)
}

func (m Monomial) combine(n Monomial, combine func(a, b int) int) Monomial {
	var scratch [scratchSize]byte
	return Monomial(merge(scratch[:], m, n, combine))
}

func addExponents(a, b int) int { return a + b }

// Mul returns the product of m and n.
func (m Monomial) Mul(n Monomial) Monomial {
	if m == "" || n == "" {
		return m + n
	}
	return m.combine(n, addExponents)
}

// Div returns m divided by n, which must divide it.
func (m Monomial) Div(n Monomial) Monomial {
	return m.combine(n, func(a, b int) int { return a - b })
}

// LCM returns the least common multiple of m and n.
func (m Monomial) LCM(n Monomial) Monomial {
	return m.combine(n, func(a, b int) int { return max(a, b) })
}

// GCD returns the greatest common divisor of m and n.
func (m Monomial) GCD(n Monomial) Monomial {
	return m.combine(n, func(a, b int) int { return min(a, b) })
}

func (m Monomial) pow(k int) Monomial {
	return m.combine("", func(a, _ int) int { return a * k })
}

// Divides reports whether n is a multiple of m.
func (m Monomial) Divides(n Monomial) bool { return m.multiplicity(n) > 0 }

// multiplicity returns the highest power of m that divides n.
func (m Monomial) multiplicity(n Monomial) int {
	times := math.MaxInt
	for i, j := wordSize, wordSize; i < len(m); j += wordSize {
		u, a := m.power(i)
		v, b := n.power(j)
		if v > u {
			continue
		}
		if v < u || b < a {
			return 0
		}
		times = min(times, b/a)
		i += wordSize
	}
	return times
}

// Compare orders monomials by grevlex, with x0 > x1 > ....
func (m Monomial) Compare(n Monomial) int { return strings.Compare(string(m), string(n)) }

// mask has a bit for each variable of m, so that a divisor's is a subset.
func (m Monomial) mask() uint64 {
	var mask uint64
	for v := range m.All() {
		mask |= 1 << (v % 64)
	}
	return mask
}
