package modular

// Lanes is the number of residues in a Strip.
const Lanes = 32

// A Strip is as much of a row as Combine keeps in vector registers.
type Strip [Lanes]uint32

// A Multiple stands for Coeff times the strip at Index in some table.
type Multiple struct{ Index, Coeff uint32 }

// AddMul adds c*src to the start of dst, which must be at least as long.
func (f Field) AddMul(dst, src []uint32, c uint32) {
	if c != 0 {
		f.addMul(dst[:len(src)], src, c)
	}
}

// Scale multiplies v by c in place.
func (f Field) Scale(v []uint32, c uint32) { f.AddMul(v, v, f.Sub(c, 1)) }

// Dot returns the inner product of a with the start of b, which must be at
// least as long.
func (f Field) Dot(a, b []uint32) uint32 { return f.dot(a, b[:len(a)]) }

// Combine adds to dst a linear combination of the strips in table, reducing
// only once, at the end. It is the inner loop of dense and sparse elimination
// alike. A coefficient may also be P. There must be fewer than 2^29 terms, with
// indices within the table, which the vector kernels do not check.
func (f Field) Combine(dst *Strip, table []Strip, terms []Multiple) {
	if len(terms) > 0 {
		f.combine(dst, table, terms)
	}
}

// reduceSplit reduces a sum of fewer than 2^30 words, given the sum modulo 2^64
// and the sum of the words' upper halves.
func (f Field) reduceSplit(wrapped, upper uint64) uint32 {
	lower := wrapped - upper<<32
	return f.Reduce(uint64(f.Reduce(upper))*uint64(f.radix) + lower)
}

func (f Field) addMulGeneric(dst, src []uint32, c uint32) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] = f.Reduce(uint64(dst[i]) + uint64(c)*uint64(x))
	}
}

func (f Field) dotGeneric(a, b []uint32) uint32 {
	b = b[:len(a)]
	var wrapped, upper uint64
	for i, x := range a {
		product := uint64(x) * uint64(b[i])
		wrapped += product
		upper += product >> 32
	}
	return f.reduceSplit(wrapped, upper)
}

func (f Field) combineGeneric(dst *Strip, table []Strip, terms []Multiple) {
	var wrapped, upper [Lanes]uint64
	for ; len(terms) >= 4; terms = terms[4:] { // four products fit in a word
		s0, s1, s2, s3 := &table[terms[0].Index], &table[terms[1].Index], &table[terms[2].Index], &table[terms[3].Index]
		c0, c1, c2, c3 := uint64(terms[0].Coeff), uint64(terms[1].Coeff), uint64(terms[2].Coeff), uint64(terms[3].Coeff)
		for i := range Lanes {
			sum := c0*uint64(s0[i]) + c1*uint64(s1[i]) + c2*uint64(s2[i]) + c3*uint64(s3[i])
			wrapped[i] += sum
			upper[i] += sum >> 32
		}
	}
	for i := range Lanes {
		sum := uint64(dst[i])
		for _, t := range terms {
			sum += uint64(t.Coeff) * uint64(table[t.Index][i])
		}
		dst[i] = f.reduceSplit(wrapped[i]+sum, upper[i]+sum>>32)
	}
}
