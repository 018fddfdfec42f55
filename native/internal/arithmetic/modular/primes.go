package modular

import (
	"iter"
	"math/bits"
)

// MaxPrime is the largest modulus that a Field can have.
const MaxPrime = 1<<31 - 1

// Primes yields the fields of odd prime order, falling from MaxPrime.
func Primes() iter.Seq[Field] { return PrimesFrom(MaxPrime) }

// PrimesFrom yields the fields of odd prime order, falling from n <= MaxPrime.
func PrimesFrom(n uint32) iter.Seq[Field] {
	return func(yield func(Field) bool) {
		for p := int64(n) - int64(1-n%2); p > 2; p -= 2 {
			if IsPrime(uint32(p)) && !yield(NewField(uint32(p))) {
				return
			}
		}
	}
}

// IsPrime reports whether n <= MaxPrime is prime. No composite below 2^32 is a
// strong probable prime to the bases 2, 7 and 61, so the answer is certain.
func IsPrime(n uint32) bool {
	if n < 2 {
		return false
	}
	for _, small := range [...]uint32{2, 3, 5, 7, 11, 13, 17, 19, 23, 61} {
		if n%small == 0 {
			return n == small
		}
	}
	ring := NewField(n)
	return ring.strongProbablePrime(2) && ring.strongProbablePrime(7) && ring.strongProbablePrime(61%n)
}

func (f Field) strongProbablePrime(base uint32) bool {
	twos := bits.TrailingZeros32(f.P - 1)
	x := f.Pow(base, uint64(f.P-1)>>twos)
	if x == 1 {
		return true
	}
	for range twos {
		if x == f.P-1 {
			return true
		}
		x = f.Mul(x, x)
	}
	return false
}
