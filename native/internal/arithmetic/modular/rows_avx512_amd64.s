//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "rows_amd64.h"

// LAST_LANES sets K2 to the first CX of 16 lanes.
#define LAST_LANES \
	MOVL  $1, AX; \
	SHLL  CX, AX; \
	DECL  AX;     \
	KMOVW AX, K2

// ADD_MUL adds Z13 times Z0 to Z3, with K1 on the even lanes.
#define ADD_MUL \
	VMOVSHDUP Z0, Z1;      \
	VPMULUDQ  Z14, Z0, Z2; \
	VPMULUDQ  Z14, Z1, Z1; \
	VMOVSHDUP Z2, K1, Z1;  \
	ADD_MULTIPLE(Z0, Z1, Z13, Z12, Z3)

// func addMulAVX512(dst, src []uint32, c, shoup, p uint32)
TEXT ·addMulAVX512(SB), NOSPLIT, $0-60
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         src_len+32(FP), CX
	MOVL         c+48(FP), AX
	VPBROADCASTD AX, Z13
	MOVL         shoup+52(FP), AX
	VPBROADCASTD AX, Z14
	MOVL         p+56(FP), AX
	VPBROADCASTD AX, Z12
	MOVL         $0x5555, AX
	KMOVW        AX, K1
	JMP          test

loop:
	VMOVDQU32 (SI), Z0
	VMOVDQU32 (DI), Z3
	ADD_MUL
	VMOVDQU32 Z3, (DI)
	ADDQ      $64, SI
	ADDQ      $64, DI
	SUBQ      $16, CX

test:
	CMPQ CX, $16
	JGT  loop

	LAST_LANES
	VMOVDQU32.Z (SI), K2, Z0
	VMOVDQU32.Z (DI), K2, Z3
	ADD_MUL
	VMOVDQU32   Z3, K2, (DI)
	VZEROUPPER
	RET

// DOT adds the products of the lanes of Z2 and Z3 to the split sum in Z0 and Z1.
#define DOT \
	VPMULUDQ  Z2, Z3, Z4; \
	VMOVSHDUP Z2, Z2;     \
	VMOVSHDUP Z3, Z3;     \
	VPMULUDQ  Z2, Z3, Z2; \
	VPADDQ    Z2, Z4, Z4; \
	ACCUMULATE(Z4, Z0, Z1)

// func dotAVX512(a, b []uint32) (wrapped, upper uint64)
TEXT ·dotAVX512(SB), NOSPLIT, $0-64
	MOVQ  a_base+0(FP), SI
	MOVQ  a_len+8(FP), CX
	MOVQ  b_base+24(FP), DI
	VPXOR X0, X0, X0
	VPXOR X1, X1, X1
	JMP   test

loop:
	VMOVDQU32 (SI), Z2
	VMOVDQU32 (DI), Z3
	DOT
	ADDQ      $64, SI
	ADDQ      $64, DI
	SUBQ      $16, CX

test:
	CMPQ CX, $16
	JGT  loop

	LAST_LANES
	VMOVDQU32.Z   (SI), K2, Z2
	VMOVDQU32.Z   (DI), K2, Z3
	DOT
	VEXTRACTI64X4 $1, Z0, Y2
	VEXTRACTI64X4 $1, Z1, Y3
	VPADDQ        Y2, Y0, Y0
	VPADDQ        Y3, Y1, Y1
	SUM_LANES(Y0, X0, X2, AX)
	SUM_LANES(Y1, X1, X2, BX)
	MOVQ          AX, wrapped+48(FP)
	MOVQ          BX, upper+56(FP)
	VZEROUPPER
	RET

// PRODUCTS multiplies out the Multiple at an offset from DX: the even and the odd
// lanes of each half of its strip.
#define PRODUCTS(at, a, b, c, d) \
	STRIP_OFFSET(at(DX), AX);         \
	VPBROADCASTD (at+4)(DX), Z16;     \
	VMOVSHDUP    (SI)(AX*1), b;       \
	VMOVSHDUP    64(SI)(AX*1), d;     \
	VPMULUDQ     (SI)(AX*1), Z16, a;  \
	VPMULUDQ     b, Z16, b;           \
	VPMULUDQ     64(SI)(AX*1), Z16, c; \
	VPMULUDQ     d, Z16, d

#define ADD_PRODUCTS(at) \
	PRODUCTS(at, Z12, Z13, Z14, Z17); \
	VPADDQ Z12, Z8, Z8;               \
	VPADDQ Z13, Z9, Z9;               \
	VPADDQ Z14, Z10, Z10;             \
	VPADDQ Z17, Z11, Z11

#define ACCUMULATE_ALL \
	ACCUMULATE(Z8, Z0, Z4);  \
	ACCUMULATE(Z9, Z1, Z5);  \
	ACCUMULATE(Z10, Z2, Z6); \
	ACCUMULATE(Z11, Z3, Z7)

// FINISH reduces the sums for half a strip, and adds them to dst.
#define FINISH(even, evenUpper, odd, oddUpper, dst) \
	REDUCE(even, evenUpper, Z8, Z16, Z17, Z18, Z19, Z20); \
	REDUCE(odd, oddUpper, Z9, Z16, Z17, Z18, Z19, Z20);   \
	VMOVSLDUP odd, K1, even;                              \
	VPADDD    dst, even, even;                            \
	CORRECT(even, Z16, Z8);                               \
	VMOVDQU32 even, dst

// func combineAVX512(f *Field, dst, table *uint32, terms []Multiple)
TEXT ·combineAVX512(SB), NOSPLIT, $0-48
	MOVQ       f+0(FP), BX
	MOVQ       dst+8(FP), DI
	MOVQ       table+16(FP), SI
	MOVQ       terms_base+24(FP), DX
	MOVQ       terms_len+32(FP), CX
	PREFETCHT0 (DI)
	PREFETCHT0 64(DI)
	PREFETCHT0 124(DI)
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
	PRODUCTS(0, Z8, Z9, Z10, Z11)
	ADD_PRODUCTS(8)
	ADD_PRODUCTS(16)
	ADD_PRODUCTS(24)
	ACCUMULATE_ALL
	ADDQ $32, DX
	SUBQ $4, CX

test:
	CMPQ CX, $4
	JGT  four

	PRODUCTS(0, Z8, Z9, Z10, Z11)
	JMP next

one:
	ADDQ $8, DX
	ADD_PRODUCTS(0)

next:
	DECQ CX
	JNZ  one
	ACCUMULATE_ALL

	VPBROADCASTD Field_P(BX), Z16
	VPBROADCASTD Field_radix(BX), Z17
	VPBROADCASTD Field_radix2(BX), Z18
	VPBROADCASTD Field_reciprocal(BX), Z19
	VPBROADCASTD (Field_reciprocal+4)(BX), Z20
	MOVL         $0xaaaa, AX
	KMOVW        AX, K1
	FINISH(Z0, Z4, Z1, Z5, (DI))
	FINISH(Z2, Z6, Z3, Z7, 64(DI))
	VZEROUPPER
	RET
