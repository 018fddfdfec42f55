package main

import (
	"strings"
	"testing"
	"time"
)

func TestProgressNamesThePhaseTheDegreeAndTheTimeLeft(t *testing.T) {
	var screen strings.Builder
	c := &console{out: &screen, columns: defaultColumns}
	expect := func(limit time.Duration, want string) {
		t.Helper()
		screen.Reset()
		c.redraw(2500*time.Millisecond, limit)
		if got := strings.TrimRight(screen.String(), " \r"); got != "\r"+want {
			t.Errorf("the line is %q, want %q", got, want)
		}
	}
	c.setActivity("ball.ha")
	c.beginPhase("search")
	c.beginPhase("equations")
	c.setDegree("degree 7")
	expect(time.Minute, "  2.5 s, 58 s left  equations, degree 7  ball.ha")
	c.endPhase("equations")
	expect(0, "  2.5 s  search  ball.ha")
}
