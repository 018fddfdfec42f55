package source

import "strings"

// Suggest gives e the fix "did you mean ...?" if word looks like a slip for one
// of the known words, and otherwise the fallback. It returns e.
func Suggest(e *Error, word string, known []string, fallback string) *Error {
	const longest = 64
	e.Fix = fallback
	if len(word) > longest {
		return e
	}
	typed := []rune(strings.ToLower(word))
	best := min(2, len(typed)/3) + 1
	for _, candidate := range known {
		if len(candidate) > longest || candidate == word {
			continue
		}
		if d := distance(typed, []rune(strings.ToLower(candidate))); d < best {
			best, e.Fix = d, "did you mean "+candidate+"?"
		}
	}
	return e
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
