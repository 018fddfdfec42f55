package spectrum

// The relations among n numbers are spanned over Q by those of minimal support.
// Such a relation, among r+1 numbers that generate a lattice L of rank r, has
// as its j-th coefficient the index in L of the span of the others. If the
// numbers have norms at most h_i and no nonzero member of L has norm below m,
// Minkowski's theorem bounds that index by r! times the product of the h_i/m
// for i other than j, and by r^(r/2) times that product if the norm is Euclidean.
//
// For sums, the numbers are algebraic integers, and the norm is the root mean
// square of the conjugates, so m = 1. For products, the norm is the Weil height,
// and in a field of degree D >= 2, Voutier's theorem gives m = 2/(D log(3D)^3).

import (
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
)

// profile describes the roots of a factor once they are centred: their mean is
// subtracted, or for products the mean of their logarithms.
type profile struct {
	member
	mirrored  bool    // the centred roots come in opposite pairs
	scaleBits float64 // a multiplier of this many bits makes them the numbers above
	normBits  float64 // bounds the binary logarithm of those numbers' norms
}

// free is how many of the centred roots remain when the evident relations are used.
func (s profile) free() int {
	if s.mirrored {
		return s.degree() / 2
	}
	return s.degree() - 1
}

func additiveProfile(m member) profile {
	d := m.degree()
	centred := centre(m.poly)
	s := profile{member: m, mirrored: true}
	// The coefficient of x^(d-k) is an integer once the roots are scaled by scale.
	scale := big.NewInt(1)
	for k := 1; k <= d; k++ {
		c := centred[d-k]
		if c.Sign() == 0 {
			continue
		}
		s.mirrored = s.mirrored && k%2 == 0
		power := new(big.Int).Exp(scale, big.NewInt(int64(k)), c.Denom())
		scale.Mul(scale, power.Quo(c.Denom(), power.GCD(nil, nil, power, c.Denom())))
	}
	// Fujiwara: a root is at most twice the largest k-th root of such a coefficient.
	s.normBits = math.Inf(-1)
	for k := 1; k <= d; k++ {
		if c := centred[d-k]; c.Sign() != 0 {
			s.normBits = max(s.normBits, 1+(log2(c.Num())-log2(c.Denom()))/float64(k))
		}
	}
	s.scaleBits = log2(scale)
	s.normBits += s.scaleBits
	return s
}

// centre returns the monic polynomial whose roots are those of f less their mean.
func centre(f intpoly.Poly) []*big.Rat {
	// With the mean a/b, expand b^d * f((y + a)/b) and put y = b*x.
	mean := meanRoot(f)
	var shifted intpoly.Poly
	powers := []*big.Int{big.NewInt(1)}
	for k, c := range slices.Backward(f) {
		power := powers[len(f)-1-k]
		shifted = intpoly.AddScaled(intpoly.Mul(shifted, intpoly.Poly{mean.Num(), powers[0]}), intpoly.Poly{c}, power)
		powers = append(powers, new(big.Int).Mul(power, mean.Denom()))
	}
	centred := make([]*big.Rat, len(f))
	for k, c := range shifted {
		centred[k] = new(big.Rat).SetFrac(c, new(big.Int).Mul(intpoly.Lead(f), powers[len(f)-1-k]))
	}
	return centred
}

// multiplicativeProfile describes the numbers x^d/norm(x). Each of their two
// factors has a height of at most the logarithm of the Mahler measure.
func multiplicativeProfile(m member) profile {
	reversed := slices.Clone(m.poly)
	slices.Reverse(reversed)
	return profile{
		member:    m,
		mirrored:  slices.CompareFunc(m.poly, reversed, (*big.Int).Cmp) == 0,
		scaleBits: math.Log2(float64(m.degree())),
		normBits:  math.Log2(2 * math.Ln2 * float64(intpoly.NormBits(m.poly))),
	}
}

// groupBits bounds the binary logarithm of the order of the Galois group.
func (s profile) groupBits() float64 {
	permuted, signs := s.degree(), 0
	if s.mirrored {
		permuted, signs = s.free(), s.free()
	}
	logFactorial, _ := math.Lgamma(float64(permuted + 1))
	return logFactorial/math.Ln2 + float64(signs)
}

// relationBits returns b such that relations of length at most 2^b span all
// those among the free centred roots, which lie in a field of degree at most
// 2^fieldBits.
func relationBits(kind Kind, profiles []profile, fieldBits float64) int {
	n := 0.0
	for _, s := range profiles {
		n += float64(s.free())
	}
	perNumber := math.Log2(n) / 2
	if kind == Multiplicative {
		perNumber = math.Log2(n) + fieldBits + 3*math.Log2(math.Log(3)+fieldBits*math.Ln2) - 1
	}
	total, least, scale := 0.0, math.Inf(1), 0.0
	for _, s := range profiles {
		bits := max(s.normBits+perNumber, 0)
		total, least, scale = total+bits*float64(s.free()), min(least, bits), max(scale, s.scaleBits)
	}
	// The extra bit covers rounding errors many times over.
	return int(math.Ceil(total-least+scale+math.Log2(n)/2)) + 1
}

// log2 returns the binary logarithm of the size of a nonzero n.
func log2(n *big.Int) float64 {
	mantissa := new(big.Float).SetInt(n)
	exponent := mantissa.MantExp(mantissa)
	m, _ := mantissa.Float64()
	return math.Log2(math.Abs(m)) + float64(exponent)
}
