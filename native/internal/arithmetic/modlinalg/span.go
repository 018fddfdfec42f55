package modlinalg

import (
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// Span is a subspace that grows one vector at a time.
type Span struct {
	field  modular.Field
	width  int
	rows   [][]uint32 // never changed once added; each is 0 at the pivots before it
	pivots []int
}

// NewSpan returns the zero subspace of the vectors with width entries.
func NewSpan(f modular.Field, width int) *Span { return &Span{field: f, width: width} }

// Add takes v into the span, and reports whether that made it larger. It neither
// keeps nor changes v.
func (s *Span) Add(v []uint32) bool {
	rest := s.remainder(v)
	j := leadingColumn(rest)
	if j < 0 {
		return false
	}
	s.field.Scale(rest[j:], s.field.Inv(rest[j]))
	s.rows, s.pivots = append(s.rows, rest), append(s.pivots, j)
	return true
}

// Contains reports whether v lies in the span.
func (s *Span) Contains(v []uint32) bool { return leadingColumn(s.remainder(v)) < 0 }

// Rank returns the dimension of the span.
func (s *Span) Rank() int { return len(s.rows) }

// Basis returns a basis in the order of addition, so that a longer basis extends
// a shorter one. Each vector starts with a 1, in a column where all later ones
// are 0. The caller must not change the vectors.
func (s *Span) Basis() [][]uint32 { return slices.Clone(s.rows) }

func (s *Span) remainder(v []uint32) []uint32 {
	if len(s.rows) == s.width {
		return nil
	}
	rest := slices.Clone(v[:s.width])
	for i, j := range s.pivots {
		if rest[j] != 0 {
			s.field.AddMul(rest[j:], s.rows[i][j:], s.field.Neg(rest[j]))
		}
	}
	return rest
}
