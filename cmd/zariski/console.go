package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/zariski/zariski/internal/printable"
)

const (
	// progressDelay keeps quick runs free of flicker.
	progressDelay    = 500 * time.Millisecond
	progressInterval = 100 * time.Millisecond
	// defaultColumns is for a terminal that does not know its size.
	defaultColumns = 80
)

// A console is standard error. On a terminal its last line shows progress, which
// it clears before any message. It is safe for concurrent use.
type console struct {
	out io.Writer
	// columns is the width of the terminal, or zero if out is none.
	columns int

	mu       sync.Mutex
	activity string
	// phases have begun and not ended, and degree is how far the last has come.
	phases []string
	degree string
	drawn  int // length of the progress line on the screen
}

func newConsole(file *os.File) *console {
	c := &console{out: file}
	if columns, _, err := term.GetSize(int(file.Fd())); err == nil && os.Getenv("TERM") != "dumb" {
		c.columns = cmp.Or(columns, defaultColumns)
	}
	return c
}

// println prints a message. A failure to do so has nowhere to be reported.
func (c *console) println(message string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.draw("")
	_, _ = fmt.Fprintln(c.out, message)
}

// setActivity says what the progress line shows, as in "solving ball.ha"; empty hides it.
func (c *console) setActivity(activity string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.activity = activity
}

func (c *console) beginPhase(name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.phases, c.degree = append(c.phases, name), ""
}

func (c *console) endPhase(name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.Index(c.phases, name); i >= 0 {
		c.phases, c.degree = slices.Delete(c.phases, i, i+1), ""
	}
}

func (c *console) setDegree(degree string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.degree = degree
}

// showProgress keeps the progress line up to date until hide is called. A limit of zero is none.
func (c *console) showProgress(started time.Time, limit time.Duration) (hide func()) {
	if c.columns == 0 {
		return func() {}
	}
	quit := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for wait := progressDelay; ; wait = progressInterval {
			select {
			case <-quit:
				return
			case <-time.After(wait):
				c.redraw(time.Since(started), limit)
			}
		}
	})
	return func() {
		close(quit)
		drawing.Wait()
		c.setActivity("")
		c.redraw(0, 0)
	}
}

func (c *console) redraw(elapsed, limit time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.activity == "" {
		c.draw("")
		return
	}
	line := fmt.Sprintf("%5.1f s", elapsed.Seconds())
	if limit > 0 {
		line += fmt.Sprintf(", %.0f s left", math.Ceil(max(0, limit-elapsed).Seconds()))
	}
	if len(c.phases) > 0 {
		line += "  " + strings.TrimSuffix(c.phases[len(c.phases)-1]+", "+c.degree, ", ")
	}
	c.draw(printable.Line(line + "  " + c.activity))
}

// draw overwrites the progress line. It uses no escape codes, so any terminal will do.
func (c *console) draw(line string) {
	if line == "" && c.drawn == 0 {
		return
	}
	visible := []rune(line)
	visible = visible[:min(len(visible), c.columns-1)]
	_, _ = fmt.Fprint(c.out, "\r", string(visible), strings.Repeat(" ", max(0, c.drawn-len(visible))), "\r")
	c.drawn = len(visible)
}
