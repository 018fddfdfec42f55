package model

import (
	"fmt"
	"strings"
)

// List joins names for a message, and counts those that would make it too long.
func List(names []string) string {
	const shown = 12
	if len(names) <= shown+1 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
