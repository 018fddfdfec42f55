package text

import (
	"math/big"
	"strings"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/lazy"
)

// maxPlaces is the most decimal places that are easier to read than a fraction.
const maxPlaces = 8

// quotedOrFraction finds the fractions that are coefficients, and the quoted names that might hide one.
var quotedOrFraction = lazy.Regexp(`"(?:\\.|[^"\\])*"|(?:^|[ (-])[0-9]+/[0-9]+`)

// Decimals rewrites, in a formatted polynomial, each fraction that is a short decimal.
func Decimals(formula string) string {
	if !strings.Contains(formula, "/") {
		return formula
	}
	return quotedOrFraction().ReplaceAllStringFunc(formula, func(match string) string {
		digits := strings.TrimLeft(match, " (-")
		value, isNumber := new(big.Rat).SetString(digits)
		if !isNumber {
			return match
		}
		if places, ends := value.FloatPrec(); ends && places <= maxPlaces {
			return strings.TrimSuffix(match, digits) + value.FloatString(places)
		}
		return match
	})
}

// isDecimalUnit reports whether a coefficient looks like one that cleared the places of decimals, as 5 and 200 do.
func isDecimalUnit(c exact.Scalar) bool {
	value, rational := c.Inv().Rat()
	if !rational {
		return false
	}
	places, ends := value.FloatPrec()
	return ends && places <= maxPlaces && new(big.Int).Mod(value.Denom(), big.NewInt(5)).Sign() == 0
}
