package lift

import (
	"context"
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/modular"
)

const (
	// smallCount bounds the table of small monomials. It holds all of degree 2
	// in 180 parameters, and a root matches one by accident once in 30,000 times.
	smallCount = 1 << 16
	// widestGroup is the most parameters whose exponents share a logarithm:
	// each is then a digit between -4 and 4.
	widestGroup = 9
)

// identify finds the monomial that has each root as its value at the ratio.
// Small ones are looked up, which costs no image.
func (s *sparse) identify(ctx context.Context, sums []powerSum) (map[uint32][]int, error) {
	monomials := map[uint32][]int{}
	var logs *logarithms
	for group := min(widestGroup, len(s.ratio)); ; group /= 2 {
		var open []int
		for i, sum := range sums {
			if !s.small.findAll(sum.roots, monomials) {
				open = append(open, i)
			}
		}
		if len(open) == 0 {
			return monomials, nil
		}
		if group == 0 {
			return nil, errTooLarge
		}
		if logs == nil {
			logs = newLogarithms(s.field)
		}
		guesses := map[uint32][]int{}
		for from := 0; from < len(s.ratio); from += group {
			if err := s.readExponents(ctx, logs, sums, open, from, min(from+group, len(s.ratio)), guesses); err != nil {
				return nil, err
			}
		}
		for root, exps := range guesses {
			if monomialAt(s.field, exps, s.ratio) == root {
				monomials[root] = exps
			}
		}
	}
}

// readExponents guesses the exponents of the parameters from..to-1 in the open
// sums. It multiplies those parameters by g, g^b, g^(b^2), ... for a generator
// g. That multiplies the weight of each term by a power of g whose digits in
// base b are the exponents, if they are small enough.
func (s *sparse) readExponents(ctx context.Context, logs *logarithms, sums []powerSum, open []int, from, to int, guesses map[uint32][]int) error {
	f := s.field
	base := int(math.Pow(float64(f.P-1), 1/float64(to-from))-1) | 1
	shift := slices.Repeat([]uint32{1}, len(s.ratio))
	for i, g := from, logs.generator; i < to; i, g = i+1, f.Pow(g, uint64(base)) {
		shift[i] = g
	}
	shifted := make([][]uint32, len(sums))
	for j := 0; slices.ContainsFunc(open, func(i int) bool { return j < len(sums[i].roots) }); j++ {
		values, err := s.evaluate(s.times(s.point(j), shift))
		if err != nil {
			return err
		}
		if j == 0 && !slices.ContainsFunc(open, func(i int) bool { return values[i] != s.sequences[i].values[0] }) {
			return nil // These parameters do not occur.
		}
		for _, i := range open {
			shifted[i] = append(shifted[i], values[i])
		}
	}
	for _, i := range open {
		for k, weight := range sums[i].weigh(f, shifted[i]) {
			if err := ctx.Err(); err != nil {
				return err
			}
			root := sums[i].roots[k]
			if guesses[root] == nil {
				guesses[root] = make([]int, len(s.ratio))
			}
			balancedDigits(guesses[root][from:to], logs.of(f.Mul(weight, f.Inv(sums[i].weights[k]))), base)
		}
	}
	return nil
}

// balancedDigits writes n in an odd base, lowest digit first, with digits of
// either sign.
func balancedDigits(digits []int, n, base int) {
	for i := range digits {
		digits[i] = n % base
		if digits[i] > base/2 {
			digits[i] -= base
		} else if digits[i] < -base/2 {
			digits[i] += base
		}
		n = (n - digits[i]) / base
	}
}

// smallMonomials lists Laurent monomials by their values at a point, by rising
// degree and only as far as is asked for.
type smallMonomials struct {
	field modular.Field
	steps []uint32       // each coordinate of the point, then its inverse
	last  map[uint32]int // the step that first led to a value
	queue []uint32
}

func newSmallMonomials(f modular.Field, point []uint32) *smallMonomials {
	m := &smallMonomials{field: f, last: map[uint32]int{1: 0}, queue: []uint32{1}}
	for _, x := range point {
		m.steps = append(m.steps, x, f.Inv(x))
	}
	return m
}

// findAll adds what it can to the monomials, and reports whether they then
// hold all the values.
func (m *smallMonomials) findAll(values []uint32, monomials map[uint32][]int) bool {
	all := true
	for _, value := range values {
		if monomials[value] == nil {
			monomials[value] = m.find(value)
		}
		all = all && monomials[value] != nil
	}
	return all
}

// find returns the exponents of the monomial with the value, or nil.
func (m *smallMonomials) find(value uint32) []int {
	for _, ok := m.last[value]; !ok; _, ok = m.last[value] {
		if len(m.last) >= smallCount || len(m.queue) == 0 {
			return nil
		}
		for step, x := range m.steps {
			next := m.field.Mul(m.queue[0], x)
			if _, seen := m.last[next]; !seen {
				m.last[next], m.queue = step, append(m.queue, next)
			}
		}
		m.queue = m.queue[1:]
	}
	exps := make([]int, len(m.steps)/2)
	for value != 1 {
		step := m.last[value]
		exps[step/2] += 1 - 2*(step%2)
		value = m.field.Mul(value, m.steps[step^1])
	}
	return exps
}

// logarithms takes discrete logarithms by baby steps and giant steps.
type logarithms struct {
	field            modular.Field
	generator, giant uint32
	baby             map[uint32]int
}

func newLogarithms(f modular.Field) *logarithms {
	l := &logarithms{field: f, generator: generator(f), baby: make(map[uint32]int, smallCount)}
	power := uint32(1)
	for e := range min(smallCount, int(f.P-1)) {
		l.baby[power] = e
		power = f.Mul(power, l.generator)
	}
	l.giant = f.Inv(power)
	return l
}

// of returns the logarithm of x that is least in absolute value; 0 for x = 0.
func (l *logarithms) of(x uint32) int {
	order := int(l.field.P - 1)
	for skipped := 0; x != 0; skipped += len(l.baby) {
		if e, ok := l.baby[x]; ok {
			if e += skipped; e > order/2 {
				return e - order
			}
			return e
		}
		x = l.field.Mul(x, l.giant)
	}
	return 0
}

// generator returns the least generator of the multiplicative group.
func generator(f modular.Field) uint32 {
	var divisors []uint32
	rest := f.P - 1
	for q := uint32(2); rest > 1; q++ {
		if q*q > rest {
			q = rest
		}
		for ; rest%q == 0; rest /= q {
			divisors = append(divisors, q)
		}
	}
	g := uint32(2)
	for slices.ContainsFunc(divisors, func(q uint32) bool { return f.Pow(g, uint64((f.P-1)/q)) == 1 }) {
		g++
	}
	return g
}
