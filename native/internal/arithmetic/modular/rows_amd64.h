// Steps that the AVX2 and AVX-512 kernels share, for registers of either width.
//
// VPMULUDQ multiplies the even 32-bit lanes into 64-bit ones, and VMOVSHDUP
// brings the odd lanes to the even places. A sum of products is kept as in
// reduceSplit: modulo 2^64, and as the sum of its terms' upper halves.

// CORRECT takes the 32-bit lanes of x from [0, 2p) to [0, p).
#define CORRECT(x, p, t) \
	VPSUBD  p, x, t; \
	VPMINUD t, x, x

// ACCUMULATE adds x, which it destroys, to a split sum.
#define ACCUMULATE(x, wrapped, upper) \
	VPADDQ x, wrapped, wrapped; \
	VPSRLQ $32, x, x;           \
	VPADDQ x, upper, upper

// ADD_MULTIPLE sets sum to sum + c*x mod p, given in q the quotients that shoup estimates.
#define ADD_MULTIPLE(x, q, c, p, sum) \
	VPMULLD c, x, x;     \
	VPMULLD p, q, q;     \
	VPSUBD  q, x, x;     \
	CORRECT(x, p, q);    \
	VPADDD  x, sum, sum; \
	CORRECT(sum, p, q)

// REDUCE leaves a split sum's residue in the even lanes of wrapped. The sum is
// u*2^32 + l, and u's two halves are folded onto l, which gives one word. The
// halves of that are reduced by Shoup's method: the reciprocal's lower half is
// shoup(radix), and its upper half is shoup(1).
#define REDUCE(wrapped, upper, t, p, radix, radix2, shoupRadix, shoupOne) \
	VPSLLQ   $32, upper, t;           \
	VPSUBQ   t, wrapped, wrapped;     \
	VPMULUDQ radix, upper, t;         \
	VPADDQ   t, wrapped, wrapped;     \
	VPSRLQ   $32, upper, upper;       \
	VPMULUDQ radix2, upper, upper;    \
	VPADDQ   upper, wrapped, wrapped; \
	VPSRLQ   $32, wrapped, upper;     \
	VPMULUDQ shoupOne, wrapped, t;    \
	SUBTRACT_QUOTIENT(t, p, wrapped); \
	VPMULUDQ shoupRadix, upper, t;    \
	VPMULUDQ radix, upper, upper;     \
	SUBTRACT_QUOTIENT(t, p, upper);   \
	VPADDD   upper, wrapped, wrapped; \
	CORRECT(wrapped, p, t)

#define SUBTRACT_QUOTIENT(q, p, x) \
	VPSRLQ   $32, q, q; \
	VPMULUDQ p, q, q;   \
	VPSUBD   q, x, x;   \
	CORRECT(x, p, q)

// STRIP_OFFSET reads the index of the Multiple at terms as a distance in bytes.
#define STRIP_OFFSET(terms, offset) \
	MOVL terms, offset; \
	SHLQ $7, offset

// SUM_LANES adds up the 64-bit lanes of y, whose lower half is x.
#define SUM_LANES(y, x, t, result) \
	VEXTRACTI128 $1, y, t; \
	VPADDQ       t, x, x;  \
	VPSRLDQ      $8, x, t; \
	VPADDQ       t, x, x;  \
	VMOVQ        x, result
