package modlinalg

import (
	"context"
	"runtime"
	"sync"

	"github.com/sourcegraph/conc/iter"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

const (
	panelDepth   = 256     // source rows whose strips fit in the first-level cache together
	panelHeight  = 192     // target rows whose coefficients fit in the second-level cache
	parallelWork = 1 << 21 // multiplications that repay starting goroutines
	blockedWork  = 1 << 9  // multiplications that repay packing a panel
)

// Mul returns the product a*b.
func Mul(f modular.Field, a, b Matrix) Matrix {
	c := New(a.Rows, b.Cols)
	if a.Rows*a.Cols*b.Cols < blockedWork {
		for i := range a.Rows {
			for k, x := range a.Row(i) {
				f.AddMul(c.Row(i), b.Row(k), x)
			}
		}
		return c
	}
	update{f, c.rows(), b.rows(), func(i, from int, coeffs []uint32) {
		copy(coeffs, a.Row(i)[from:])
	}}.run(context.Background())
	return c
}

// An update adds a linear combination of the sources to each target.
type update struct {
	field            modular.Field
	targets, sources [][]uint32
	// coefficients writes target i's coefficients for the sources from the given
	// one on. It is called once for each, and for different targets concurrently.
	coefficients func(i, from int, coeffs []uint32)
}

// A panel is the scratch space of one goroutine.
type panel struct {
	strips [panelDepth]modular.Strip
	terms  [panelHeight * panelDepth]modular.Multiple
	starts [panelHeight + 1]int // of each target's terms
	coeffs [panelDepth]uint32
	used   [panelDepth]bool // whether any target needs the source
}

var panels = sync.Pool{New: func() any { return new(panel) }}

// run leaves the targets unfinished if ctx ends.
func (u update) run(ctx context.Context) {
	height := len(u.targets)
	if height == 0 || len(u.sources) == 0 {
		return
	}
	workers := 1
	if height*len(u.sources) >= parallelWork/max(1, len(u.sources[0])) {
		workers = min(height, runtime.GOMAXPROCS(0))
	}
	bands := workers * ((height-1)/(workers*panelHeight) + 1)
	runBand := func(b int, _ *struct{}) {
		p := panels.Get().(*panel)
		defer panels.Put(p)
		top, bottom := b*height/bands, (b+1)*height/bands
		for from := 0; from < len(u.sources) && ctx.Err() == nil; from += panelDepth {
			sources := u.sources[from:min(from+panelDepth, len(u.sources))]
			if p.packTerms(u, top, bottom, from, len(sources)) {
				p.multiply(u.field, u.targets[top:bottom], sources)
			}
		}
	}
	if workers > 1 {
		iter.ForEachIdx(make([]struct{}, bands), runBand)
		return
	}
	for b := range bands {
		runBand(b, nil)
	}
}

// packTerms lists the nonzero coefficients, and reports whether there are any.
func (p *panel) packTerms(u update, top, bottom, from, depth int) bool {
	clear(p.used[:depth])
	n := 0
	for i := top; i < bottom; i++ {
		u.coefficients(i, from, p.coeffs[:depth])
		for k, c := range p.coeffs[:depth] {
			if c != 0 {
				p.terms[n] = modular.Multiple{Index: uint32(k), Coeff: c}
				p.used[k] = true
				n++
			}
		}
		p.starts[i-top+1] = n
	}
	return n > 0
}

// packStrips copies the strips that start at a column, and reports whether any
// is nonzero.
func (p *panel) packStrips(sources [][]uint32, column int) bool {
	nonzero := false
	for k, source := range sources {
		if p.used[k] {
			strip := &p.strips[k]
			clear(strip[copy(strip[:], source[column:]):])
			nonzero = nonzero || *strip != modular.Strip{}
		}
	}
	return nonzero
}

func (p *panel) multiply(f modular.Field, targets, sources [][]uint32) {
	var ragged modular.Strip
	for column := 0; column < len(sources[0]); column += modular.Lanes {
		if !p.packStrips(sources, column) {
			continue
		}
		for i, target := range targets {
			terms, rest := p.terms[p.starts[i]:p.starts[i+1]], target[column:]
			if len(rest) >= modular.Lanes {
				f.Combine((*modular.Strip)(rest), p.strips[:], terms)
				continue
			}
			copy(ragged[:], rest)
			f.Combine(&ragged, p.strips[:], terms)
			copy(rest, ragged[:])
		}
	}
}
