// Package html writes a result as one page that needs no network and runs no
// script: the automaton and the plots are SVG, and the equations are MathML.
// Users' text reaches the page only through html/template or [template.HTMLEscapeString].
package html

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"path/filepath"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/text"
)

// openLocations is how many locations start unfolded.
const openLocations = 6

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	style string
)

type page struct {
	Title     string
	Style     template.CSS
	Facts     []string
	Exact     bool
	Guarded   bool
	Generic   bool
	Notes     []string
	Drawing   drawing
	Locations []location
	Gallery   gallery
}

type location struct {
	Name string
	Open bool
	variety
	Components []variety
}

type variety struct {
	Size        string
	Unreachable bool
	Equations   []template.HTML
}

// Page writes the result of the automaton in a file, with plots of some of its runs.
func Page(file string, a *bridge.Automaton, r *bridge.Result, runs []*native.Run) ([]byte, error) {
	setter := newTypesetter(r.Ring)
	p := page{
		Title: printable.Line(filepath.Base(file)),
		Style: template.CSS(style),
		Facts: []string{
			count(len(a.Ring.Variables), "variable"), count(len(a.Ring.Parameters), "parameter"),
			count(len(a.Locations), "location"), count(len(a.Edges), "edge"),
		},
		Exact: r.Status == bridge.Exact, Guarded: a.Guarded(), Generic: len(a.Ring.Parameters) > 0,
		Drawing: draw(a, r), Gallery: newGallery(setter, r, runs),
	}
	for _, note := range r.Notes {
		p.Notes = append(p.Notes, printable.Line(note))
	}
	describe := func(v bridge.Variety) variety {
		described := variety{Size: text.Size(r, v.Dimension), Unreachable: v.Dimension < 0}
		for _, equation := range v.Equations {
			described.Equations = append(described.Equations, setter.equation(equation))
		}
		return described
	}
	for i, invariant := range r.Locations {
		l := location{Name: printable.Line(invariant.Name), Open: i < openLocations, variety: describe(invariant.Variety)}
		for _, component := range invariant.Components {
			l.Components = append(l.Components, describe(component))
		}
		p.Locations = append(p.Locations, l)
	}
	// Parsing here keeps the cost from every command that writes no page.
	t, err := template.New("page").Funcs(template.FuncMap{"count": count, "px": px}).Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, p)
	return out.Bytes(), err
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// px writes a coordinate.
func px(x float64) string { return fmt.Sprintf("%.1f", x) }

// shorten makes text printable and at most width characters long.
func shorten(s string, width int) string {
	runes := []rune(printable.Line(s))
	if len(runes) > width {
		runes = append(runes[:width-1], '…')
	}
	return string(runes)
}
