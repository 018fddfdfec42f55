package main

import "testing"

// Trying every check takes minutes. This much keeps the lists from going stale unseen.
func TestEveryListedCheckIsInTheSource(t *testing.T) {
	checks, err := readChecks("../..", nil)
	if err != nil || len(checks) == 0 {
		t.Fatalf("read %d checks: %v", len(checks), err)
	}
	for _, c := range checks {
		if _, err := c.switchedOff("../.."); err != nil {
			t.Errorf("%s: %v", c.title, err)
		}
	}
}
