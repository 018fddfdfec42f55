//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "rows_amd64.h"

#define BROADCAST(value, x, y) \
	VMOVD        value, x; \
	VPBROADCASTD x, y

// func addMulAVX2(dst, src []uint32, c, shoup, p uint32)
TEXT ·addMulAVX2(SB), NOSPLIT, $0-60
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), CX
	MOVL c+48(FP), AX
	MOVL shoup+52(FP), BX
	MOVL p+56(FP), DX
	BROADCAST(AX, X13, Y13)
	BROADCAST(BX, X14, Y14)
	BROADCAST(DX, X12, Y12)

loop:
	VMOVDQU   (SI), Y0
	VMOVSHDUP (SI), Y1
	VMOVDQU   (DI), Y3
	VPMULUDQ  Y14, Y0, Y2
	VPMULUDQ  Y14, Y1, Y1
	VPSRLQ    $32, Y2, Y2
	VPBLENDD  $0x55, Y2, Y1, Y1
	ADD_MULTIPLE(Y0, Y1, Y13, Y12, Y3)
	VMOVDQU   Y3, (DI)
	ADDQ      $32, SI
	ADDQ      $32, DI
	SUBQ      $8, CX
	JNZ       loop
	VZEROUPPER
	RET

// func dotAVX2(a, b []uint32) (wrapped, upper uint64)
TEXT ·dotAVX2(SB), NOSPLIT, $0-64
	MOVQ  a_base+0(FP), SI
	MOVQ  a_len+8(FP), CX
	MOVQ  b_base+24(FP), DI
	VPXOR X0, X0, X0
	VPXOR X1, X1, X1

loop:
	VMOVDQU   (SI), Y4
	VMOVSHDUP (SI), Y2
	VMOVSHDUP (DI), Y3
	VPMULUDQ  (DI), Y4, Y4
	VPMULUDQ  Y2, Y3, Y2
	VPADDQ    Y2, Y4, Y4
	ACCUMULATE(Y4, Y0, Y1)
	ADDQ      $32, SI
	ADDQ      $32, DI
	SUBQ      $8, CX
	JNZ       loop

	SUM_LANES(Y0, X0, X2, AX)
	SUM_LANES(Y1, X1, X2, BX)
	MOVQ AX, wrapped+48(FP)
	MOVQ BX, upper+56(FP)
	VZEROUPPER
	RET

// PRODUCTS multiplies out the Multiple at DX, on half a strip: the even and the
// odd lanes of each quarter.
#define PRODUCTS \
	STRIP_OFFSET((DX), AX);            \
	VPBROADCASTD 4(DX), Y12;           \
	VMOVSHDUP    (SI)(AX*1), Y9;       \
	VMOVSHDUP    32(SI)(AX*1), Y11;    \
	VPMULUDQ     (SI)(AX*1), Y12, Y8;  \
	VPMULUDQ     Y9, Y12, Y9;          \
	VPMULUDQ     32(SI)(AX*1), Y12, Y10; \
	VPMULUDQ     Y11, Y12, Y11

#define ADD_QUARTER(strip, even, odd) \
	VMOVSHDUP strip, Y14;      \
	VPMULUDQ  strip, Y12, Y13; \
	VPMULUDQ  Y14, Y12, Y14;   \
	VPADDQ    Y13, even, even; \
	VPADDQ    Y14, odd, odd

#define ADD_PRODUCTS(at) \
	STRIP_OFFSET(at(DX), AX);        \
	VPBROADCASTD (at+4)(DX), Y12;    \
	ADD_QUARTER((SI)(AX*1), Y8, Y9); \
	ADD_QUARTER(32(SI)(AX*1), Y10, Y11)

#define ACCUMULATE_ALL \
	ACCUMULATE(Y8, Y0, Y4);  \
	ACCUMULATE(Y9, Y1, Y5);  \
	ACCUMULATE(Y10, Y2, Y6); \
	ACCUMULATE(Y11, Y3, Y7)

// FINISH reduces the sums for a quarter of a strip, and adds them to dst.
#define FINISH(even, evenUpper, odd, oddUpper, dst) \
	REDUCE(even, evenUpper, Y8, Y10, Y11, Y12, Y13, Y14); \
	REDUCE(odd, oddUpper, Y9, Y10, Y11, Y12, Y13, Y14);   \
	VPSLLQ   $32, odd, odd;                               \
	VPBLENDD $0xaa, odd, even, even;                      \
	VPADDD   dst, even, even;                             \
	CORRECT(even, Y10, Y8);                               \
	VMOVDQU  even, dst

// func combineAVX2(f *Field, dst, table *uint32, terms []Multiple)
TEXT ·combineAVX2(SB), NOSPLIT, $0-48
	MOVQ       f+0(FP), BX
	MOVQ       dst+8(FP), DI
	MOVQ       table+16(FP), SI
	MOVQ       terms_base+24(FP), DX
	MOVQ       terms_len+32(FP), CX
	PREFETCHT0 (DI)
	PREFETCHT0 60(DI)
	VPXOR      X0, X0, X0
	VPXOR      X1, X1, X1
	VPXOR      X2, X2, X2
	VPXOR      X3, X3, X3
	VPXOR      X4, X4, X4
	VPXOR      X5, X5, X5
	VPXOR      X6, X6, X6
	VPXOR      X7, X7, X7
	JMP        test

four: // as many products as fit in a word
	PRODUCTS
	ADD_PRODUCTS(8)
	ADD_PRODUCTS(16)
	ADD_PRODUCTS(24)
	ACCUMULATE_ALL
	ADDQ $32, DX
	SUBQ $4, CX

test:
	CMPQ CX, $4
	JGT  four

	PRODUCTS
	JMP next

one:
	ADDQ $8, DX
	ADD_PRODUCTS(0)

next:
	DECQ CX
	JNZ  one
	ACCUMULATE_ALL

	VPBROADCASTD Field_P(BX), Y10
	VPBROADCASTD Field_radix(BX), Y11
	VPBROADCASTD Field_radix2(BX), Y12
	VPBROADCASTD Field_reciprocal(BX), Y13
	VPBROADCASTD (Field_reciprocal+4)(BX), Y14
	FINISH(Y0, Y4, Y1, Y5, (DI))
	FINISH(Y2, Y6, Y3, Y7, 32(DI))
	VZEROUPPER
	RET
