package source

import "github.com/zariski/zariski/internal/spelling"

// Suggest gives e the fix "did you mean ...?" if word looks like a slip for one
// of the known words, and otherwise the fallback. It returns e.
func Suggest(e *Error, word string, known []string, fallback string) *Error {
	e.Fix = fallback
	if nearest, found := spelling.Nearest(word, known); found {
		e.Fix = "did you mean " + nearest + "?"
	}
	return e
}
