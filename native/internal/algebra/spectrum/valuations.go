package spectrum

import (
	"context"
	"math/big"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
)

// Valuations returns rows whose integer kernel is the products of powers of some
// nonzero rationals that are 1 or -1.
func Valuations(ctx context.Context, values []*big.Rat) ([][]*big.Int, error) {
	factors := make([]intpoly.Poly, len(values))
	for j, value := range values {
		factors[j] = intpoly.Poly{value.Num(), value.Denom()}
	}
	return meanValuations(ctx, factors), ctx.Err()
}
