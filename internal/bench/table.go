package main

import (
	"fmt"
	"strings"
	"time"
)

// A table is a section of the report.
type table struct {
	title, note string
	header      []string
	rows        [][]string
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

func (t *table) String() string {
	line := func(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }
	var text strings.Builder
	text.WriteString("### " + t.title + "\n\n" + t.note + "\n\n" + line(t.header))
	text.WriteString("| --- |" + strings.Repeat(" ---: |", len(t.header)-1) + "\n")
	for _, row := range t.rows {
		text.WriteString(line(row))
	}
	return text.String()
}

func duration(d time.Duration) string {
	if d < time.Second {
		return figure(d.Seconds()*1000) + " ms"
	}
	return figure(d.Seconds()) + " s"
}

func megabytes(bytes int64) string {
	if bytes == 0 {
		return "unknown"
	}
	return fmt.Sprintf("%d MB", (bytes+1<<19)>>20)
}

// figure writes about three significant digits, with no exponent.
func figure(x float64) string {
	switch {
	case x < 10:
		return fmt.Sprintf("%.2f", x)
	case x < 100:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.0f", x)
}

func ratio[T ~int64](a, b T) float64 { return float64(a) / float64(b) }

// atLeast writes a ratio beside its target, unless that is 0.
func atLeast(value, target float64) string { return judged(value, "≥", target, value >= target) }

// atMost is the opposite of atLeast.
func atMost(value, target float64) string { return judged(value, "≤", target, value <= target) }

func judged(value float64, relation string, target float64, met bool) string {
	switch {
	case target == 0:
		return figure(value)
	case met:
		return fmt.Sprintf("%s (%s %g)", figure(value), relation, target)
	}
	return fmt.Sprintf("%s (**misses** %s %g)", figure(value), relation, target)
}
