package kyx

import (
	"maps"
	"slices"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// template cuts the entry's text, after that of the shared definitions, at its
// annotations. A definition that is called twice gives one site several locations.
func (e Entry) template(sites map[source.Span][]int, variables int) *model.Template {
	result := &model.Template{Variables: variables}
	spans := slices.SortedFunc(maps.Keys(sites), func(a, b source.Span) int { return a.Start - b.Start })
	var piece strings.Builder
	for _, tokens := range [][]token{e.shared, e.tokens} {
		if len(tokens) == 0 {
			continue
		}
		if piece.Len() > 0 {
			piece.WriteString("\n\n")
		}
		rest := tokens[0].To(tokens[len(tokens)-1].Span)
		for ; len(spans) > 0 && spans[0].End <= rest.End; spans = spans[1:] {
			piece.WriteString(rest.File.Text[rest.Start:spans[0].Start])
			result.Pieces = append(result.Pieces, piece.String())
			result.Gaps = append(result.Gaps, model.Gap{Locations: sites[spans[0]], Text: spans[0].Text()})
			piece.Reset()
			rest.Start = spans[0].End
		}
		piece.WriteString(rest.Text())
	}
	result.Pieces = append(result.Pieces, piece.String()+"\n")
	return result
}
