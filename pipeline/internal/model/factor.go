package model

import (
	"context"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
)

// Factor returns the distinct irreducible factors of a rational polynomial
// in variable 0, which generate the minimal primes of its ideal. The readers need
// them to tell whether an algebraic number is new.
func Factor(ctx context.Context, f bridge.Polynomial) ([]bridge.Polynomial, error) {
	principal := bridge.Ideal{Ring: bridge.Ring{Variables: []string{"x"}}, Generators: []bridge.Polynomial{f}}
	primes, err := native.New(native.Options{CacheBytes: -1}).Primes(ctx, principal)
	if err != nil {
		return nil, err
	}
	var factors []bridge.Polynomial
	for _, prime := range primes {
		factors = append(factors, prime.Generators...)
	}
	return factors, nil
}
