// Package spelling finds the word that a mistyped one was meant to be.
package spelling

import "strings"

// Nearest returns the known word that word is most likely a slip for, if there is one.
func Nearest(word string, known []string) (nearest string, found bool) {
	const longest = 64
	if len(word) > longest {
		return "", false
	}
	typed := []rune(strings.ToLower(word))
	best := min(2, len(typed)/3) + 1
	for _, candidate := range known {
		if len(candidate) > longest || candidate == word {
			continue
		}
		if d := distance(typed, []rune(strings.ToLower(candidate))); d < best {
			best, nearest, found = d, candidate, true
		}
	}
	return nearest, found
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			row[j+1] = min(old[j+1], row[j], old[j]) + 1
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
