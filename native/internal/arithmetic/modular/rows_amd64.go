//go:build !purego

package modular

import "golang.org/x/sys/cpu"

// The widest instructions that the processor has. Only tests change them.
var useAVX2, useAVX512 = cpu.X86.HasAVX2, cpu.X86.HasAVX2 && cpu.X86.HasAVX512F

// shortRow is the length below which setting up a vector kernel does not pay.
const shortRow = 8

func (f Field) addMul(dst, src []uint32, c uint32) {
	done := 0
	switch {
	case len(src) < shortRow:
	case useAVX512:
		addMulAVX512(dst, src, c, f.shoup(c), f.P)
		return
	case useAVX2:
		done = len(src) &^ 7
		addMulAVX2(dst, src[:done], c, f.shoup(c), f.P)
	}
	f.addMulGeneric(dst[done:], src[done:], c)
}

// shoup returns floor(c * 2^32 / P). The upper half of its product with x is the
// quotient of c*x by P, or one less.
func (f Field) shoup(c uint32) uint32 { return uint32(uint64(c) << 32 / uint64(f.P)) }

func (f Field) dot(a, b []uint32) uint32 {
	if len(a) < 2*shortRow || !useAVX2 {
		return f.dotGeneric(a, b)
	}
	if useAVX512 {
		return f.reduceSplit(dotAVX512(a, b))
	}
	done := len(a) &^ 7
	return f.Add(f.reduceSplit(dotAVX2(a[:done], b)), f.dotGeneric(a[done:], b[done:]))
}

func (f Field) combine(dst *Strip, table []Strip, terms []Multiple) {
	switch {
	case useAVX512:
		combineAVX512(&f, &dst[0], &table[0][0], terms)
	case useAVX2:
		combineAVX2(&f, &dst[0], &table[0][0], terms)
		combineAVX2(&f, &dst[Lanes/2], &table[0][Lanes/2], terms)
	default:
		f.combineGeneric(dst, table, terms)
	}
}

// The AVX2 kernels need a positive multiple of 8 entries, or do half a strip.

//go:noescape
func addMulAVX2(dst, src []uint32, c, shoup, p uint32)

//go:noescape
func dotAVX2(a, b []uint32) (wrapped, upper uint64)

//go:noescape
func combineAVX2(f *Field, dst, table *uint32, terms []Multiple)

// The AVX-512 kernels take any positive length, or do a whole strip.

//go:noescape
func addMulAVX512(dst, src []uint32, c, shoup, p uint32)

//go:noescape
func dotAVX512(a, b []uint32) (wrapped, upper uint64)

//go:noescape
func combineAVX512(f *Field, dst, table *uint32, terms []Multiple)
