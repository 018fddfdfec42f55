package lift

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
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
	params := make([]int, len(s.ratio)) // those that may occur in an open sum
	for i := range params {
		params[i] = i
	}
	for size := widestGroup; ; size /= 2 {
		var open []int
		for i, sum := range sums {
			if !s.small.findAll(sum.roots, monomials) {
				open = append(open, i)
			}
		}
		if len(open) == 0 {
			return monomials, nil
		}
		if size = min(size, len(params)); size == 0 {
			return nil, errTooLarge
		}
		if logs == nil {
			logs = newLogarithms(s.field)
		}
		var err error
		if params, err = s.readExponents(ctx, logs, sums, open, slices.Chunk(params, size), monomials); err != nil {
			return nil, err
		}
	}
}

// readExponents adds to the monomials those of the open sums whose exponents are
// small enough to be read a group of parameters at a time. It returns the
// parameters of the groups that occur.
func (s *sparse) readExponents(ctx context.Context, logs *logarithms, sums []powerSum, open []int, groups iter.Seq[[]int], monomials map[uint32][]int) (active []int, err error) {
	guesses := map[uint32][]int{}
	for group := range groups {
		shift, base := logs.shift(len(s.ratio), group)
		values, err := s.shiftedValues(sums, open, shift)
		if err != nil {
			return nil, err
		}
		if len(values) > 0 {
			active = append(active, group...)
		}
		for root, value := range values {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if guesses[root] == nil {
				guesses[root] = make([]int, len(s.ratio))
			}
			setDigits(guesses[root], group, logs.of(value), base)
		}
	}
	for root, exps := range guesses {
		if monomialAt(s.field, exps, s.ratio) == root {
			monomials[root] = exps
		}
	}
	return active, nil
}

// shiftedValues returns, by root, the value at shift of each monomial in the
// open sums: shifting the progression multiplies its weight by that. It returns
// nothing, after one image, if the shift changes no sum.
func (s *sparse) shiftedValues(sums []powerSum, open []int, shift []uint32) (map[uint32]uint32, error) {
	shifted := make([][]uint32, len(sums))
	for j := 0; slices.ContainsFunc(open, func(i int) bool { return j < len(sums[i].roots) }); j++ {
		values, err := s.evaluate(s.times(s.point(j), shift))
		if err != nil || j == 0 && !slices.ContainsFunc(open, func(i int) bool { return values[i] != s.sequences[i].values[0] }) {
			return nil, err
		}
		for _, i := range open {
			shifted[i] = append(shifted[i], values[i])
		}
	}
	values := map[uint32]uint32{}
	for _, i := range open {
		for k, weight := range sums[i].weigh(s.field, shifted[i]) {
			values[sums[i].roots[k]] = s.field.Mul(weight, s.field.Inv(sums[i].weights[k]))
		}
	}
	return values, nil
}

// setDigits writes n at the given places in an odd base, lowest digit first,
// with digits of either sign.
func setDigits(digits, places []int, n, base int) {
	for _, i := range places {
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

// shift returns the point of n coordinates that has g, g^b, g^(b^2), ... at the
// given places, for the generator g, and 1 elsewhere. The digits in base b of the
// logarithm of a monomial there are its exponents, if they are small enough.
func (l *logarithms) shift(n int, places []int) (point []uint32, base int) {
	base = int(math.Pow(float64(l.field.P-1), 1/float64(len(places)))-1) | 1
	point = slices.Repeat([]uint32{1}, n)
	g := l.generator
	for _, i := range places {
		point[i], g = g, l.field.Pow(g, uint64(base))
	}
	return point, base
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
