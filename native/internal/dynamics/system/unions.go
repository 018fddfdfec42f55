package system

import (
	"context"

	"github.com/zariski/zariski/internal/exact"
)

// InductiveUnions is [System.Inductive] for a union of varieties at each location of an
// unguarded system. Each start must lie in one of them, each flow keep each, and each
// edge take each into one. For irreducible varieties that is no stronger.
func (s *System) InductiveUnions(ctx context.Context, unions [][][]exact.Poly) (bool, error) {
	for _, start := range s.Starts {
		if ok, err := holdsOfSome(unions[start.Location], func(part []exact.Poly) (bool, error) { return Divisible(ctx, part, start.Basis) }); !ok {
			return false, err
		}
	}
	for q, location := range s.Locations {
		for _, from := range unions[q] {
			for _, flow := range location.Flows {
				if ok, err := flowKeeps(ctx, s.Flows[flow], from); !ok {
					return false, err
				}
			}
			for _, e := range location.Out {
				edge := s.Edges[e]
				if ok, err := holdsOfSome(unions[edge.To], func(to []exact.Poly) (bool, error) { return s.edgeKeeps(ctx, edge, from, to) }); !ok {
					return false, err
				}
			}
		}
	}
	return true, nil
}

func holdsOfSome(parts [][]exact.Poly, test func([]exact.Poly) (bool, error)) (bool, error) {
	for _, part := range parts {
		if ok, err := test(part); ok || err != nil {
			return ok, err
		}
	}
	return false, nil
}
