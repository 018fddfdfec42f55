// Package html writes a result or a proof as one page that needs no network and runs no
// script: the automaton and the plots are SVG, and the equations are MathML.
// Users' text reaches the page only through html/template or [template.HTMLEscapeString].
package html

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"maps"
	"path/filepath"
	"slices"
	"strings"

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

// A Document is what a page shows. The page of a proof has a result with no locations.
type Document struct {
	text.Layout
	File  string
	Proof *native.Proof
	Runs  []*native.Run
}

func (d Document) decisions() []native.Decision {
	if d.Proof == nil {
		return nil
	}
	return d.Proof.Decisions
}

type page struct {
	Subject, Title string
	Style          template.CSS
	Facts          []string
	Verdicts       []verdict
	Notes          []string
	Drawing        drawing
	// Heading is that of the locations.
	Heading   string
	Locations []location
	Gallery   gallery
}

type verdict struct {
	Word, Text, Detail string
}

type location struct {
	Position   int
	Name, Size string
	Open       bool
	Parts      []part
}

// A part of a location has a heading, unless it is the first.
type part struct {
	Heading string
	Lines   []formulaLine
}

type formulaLine struct {
	Before  string
	Formula template.HTML
	After   string
}

// Page writes a result or a proof, with pictures of some runs.
func Page(d Document) ([]byte, error) {
	a := d.Automaton
	d.StandIns = true
	p := page{
		Title: printable.Line(filepath.Base(d.File)),
		Style: template.CSS(style),
		Facts: []string{
			count(len(a.Ring.Variables), "variable"), count(len(a.Ring.Parameters), "parameter"),
			count(len(a.Locations), "location"), count(len(a.Edges), "edge"),
		},
		Drawing: draw(a, d.Result), Gallery: newGallery(d),
	}
	for _, note := range text.Notes(d.Result) {
		p.Notes = append(p.Notes, printable.Line(note))
	}
	if d.Proof == nil {
		p.showResult(d)
	} else {
		p.showProof(d)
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

func (p *page) showResult(d Document) {
	word, meaning, _ := strings.Cut(text.Verdict(d.Result), ": ")
	p.Subject, p.Heading = "Invariants of", "Equations"
	p.Verdicts = []verdict{{Word: word, Text: strings.ToUpper(meaning[:1]) + meaning[1:]}}
	if len(d.Automaton.Ring.Parameters) > 0 {
		p.Verdicts[0].Detail = "The parameters are generic: special values may have more equations."
	}
	setter := newTypesetter(d.Result.Ring)
	for q, invariant := range d.Result.Locations {
		blocks := d.Blocks(invariant)
		l := location{Position: q, Name: printable.Line(invariant.Name), Size: blocks[0].Size, Open: q < openLocations, Parts: make([]part, len(blocks))}
		for i, block := range blocks {
			if i > 0 {
				l.Parts[i].Heading = block.Title + " (" + block.Size + ")"
			}
			for _, line := range block.Lines {
				l.Parts[i].Lines = append(l.Parts[i].Lines, formulaLine{printable.Line(line.Before), setter.formula(line.Formula), line.After})
			}
		}
		p.Locations = append(p.Locations, l)
	}
}

func (p *page) showProof(d Document) {
	a := d.Automaton
	p.Subject, p.Heading = "Claims about", "The invariant"
	setter, standIns := newTypesetter(a.Ring), text.StandIns(a.Ring)
	facts := map[int][]formulaLine{}
	for _, decision := range d.Proof.Decisions {
		claim := "No forbidden state is reached"
		if !decision.Forbidden {
			claim = "At " + a.Locations[decision.Claim.Location].Name + ", " + decision.Claim.Text
		}
		p.Verdicts = append(p.Verdicts, verdict{string(decision.Outcome), printable.Line(claim), printable.Line(decision.Reason)})
		if decision.Safety == nil {
			continue
		}
		for _, fact := range decision.Safety.Invariant {
			var cases []string
			for _, condition := range fact.AnyOf {
				cases = append(cases, text.Condition(standIns, condition))
			}
			line := formulaLine{Formula: setter.formula(strings.Join(cases, " | "))}
			if fact.Location != native.Everywhere && fact.Rule != "" {
				line.After = "(" + printable.Line(fact.Rule) + ")"
			}
			if cases == nil {
				line.Before = "never reached"
			}
			if !slices.Contains(facts[fact.Location], line) {
				facts[fact.Location] = append(facts[fact.Location], line)
			}
		}
	}
	for i, q := range slices.Sorted(maps.Keys(facts)) {
		name := "the parameters"
		if q >= 0 {
			name = printable.Line(a.Locations[q].Name)
		}
		p.Locations = append(p.Locations, location{Position: q, Name: name, Open: i < openLocations, Parts: []part{{Lines: facts[q]}}})
	}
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
