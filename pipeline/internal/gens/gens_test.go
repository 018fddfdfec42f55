package gens

import (
	"context"
	"strings"
	"testing"

	"github.com/zariski/zariski/pipeline/internal/inputtest"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

func reader(monoid bool) inputtest.Reader {
	return inputtest.Decoding(func(ctx context.Context, file *source.File, o model.Options) (*model.Model, error) {
		return Read(ctx, file, monoid, o)
	})
}

func TestMatricesActOnTheLeft(t *testing.T) {
	const shear = "# Cisaillé\nmatrix [[1, 0.5],\n        [0, 1],]\n"
	const want = `var x1_1, x1_2, x2_1, x2_2; location closure
		edge closure -> closure { x1_1 := x1_1 + x2_1/2; x1_2 := x1_2 + x2_2/2 }
		init closure { x1_1 = 1; x1_2 = START; x2_1 = 0; x2_2 = 1 }`
	for _, saved := range inputtest.Saved(shear) {
		reader(false).Expect(t, saved, model.Options{}, strings.Replace(want, "START", "1/2", 1))
	}
	reader(true).Expect(t, shear, model.Options{}, strings.Replace(want, "START", "0", 1))
}

func TestFlows(t *testing.T) {
	reader(false).Expect(t, "flow [[2]]; matrix [[−1]]", model.Options{},
		"var x1_1; location closure { x1_1' = 2*x1_1 }; init closure { x1_1 = 1 }; edge closure -> closure { x1_1 := -x1_1 }")
	m := reader(false).Expect(t, "flow [[2]]\nflow [[sqrt(2)]]", model.Options{}, `var x1_1; location closure; init closure { x1_1 = 1 }
		location closure.flow1 { x1_1' = 2*x1_1 }; edge closure -> closure.flow1; edge closure.flow1 -> closure
		location closure.flow2 { x1_1' = sqrt(2)*x1_1 }; edge closure -> closure.flow2; edge closure.flow2 -> closure`)
	if m.Shown != 1 {
		t.Errorf("%d locations are shown", m.Shown)
	}
}

func TestSymbolicEntries(t *testing.T) {
	reader(false).Expect(t, "matrix [[p/(1 - q)]]\nparam p, q", model.Options{Set: map[string]string{"q": "2"}},
		"var x1_1; param p; location closure; init closure { x1_1 = -p }; edge closure -> closure { x1_1 := -p*x1_1 }")
}

func TestRefusals(t *testing.T) {
	row := "[" + strings.Repeat("0,", 45) + "],"
	reader(false).Refuse(t, [][2]string{
		{"", "no generators"},
		{"Matrix [[1]]", "did you mean matrix?"},
		{"matrix [[1, 0], [0,5, 1]]", "m:1:17: the matrix is not square"},
		{"matrix [[1]]\nflow [[1, 0], [0, 1]]", "m:2:1: this matrix has size 2"},
		{"matrix [[1 2], [3 4]]", "a comma between"},
		{"matrix [[1, 2] [3, 4]]", "expected `,` or `]`"},
		{"matrix [[1, 2], [3, 4]\nmatrix [[1]]", "not closed"},
		{"matrix [[a]]", "add the line `param a`"},
		{"param x1_1; matrix [[1]]", "name of an entry"},
		{"matrix [[x1_1]]", "must not depend on a variable"},
		{"matrix [1 1; 0 1]", "write matrix [[1, 1], [0, 1]]"},
		{"matrix []", "expected `[`"},
		{"matrix [" + strings.Repeat(row, 45) + "]", "limit on variables"},
	})
}

func FuzzRead(f *testing.F) { reader(false).Fuzz(f, inputtest.Corpus(f, ".gens")...) }
