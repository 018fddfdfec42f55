package group

import (
	"context"
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
)

// A Character is a generalised eigenspace of linear functions, on which the torus
// acts by one weight.
type Character struct {
	Weight []*big.Int
	// Functions span the space, true eigenvectors first.
	Functions [][]uint32
}

// SplittingDegree is the largest degree over F_p of an eigenvalue.
func (g *Group) SplittingDegree(ctx context.Context) (int, error) {
	pattern, err := g.ring.Pattern(ctx, g.eigenvalues)
	return slices.Max(append(pattern, 1)), err
}

// Characters diagonalises the torus. It returns nothing unless every eigenvalue is in F_p.
func (g *Group) Characters(ctx context.Context) ([]Character, error) {
	roots, weights, split := g.torus.Weights()
	if !split {
		return nil, nil
	}
	characters := make([]Character, len(roots))
	for i, root := range roots {
		for _, cocharacter := range weights {
			characters[i].Weight = append(characters[i].Weight, cocharacter[i])
		}
		var err error
		if characters[i].Functions, err = modlinalg.LeftEigenvectors(ctx, g.ring.Field, g.operator.Dense(), root); err != nil {
			return nil, err
		}
	}
	return characters, nil
}
