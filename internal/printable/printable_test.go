package printable

import "testing"

func TestEscapes(t *testing.T) {
	for _, c := range []struct{ text, line, message string }{
		{`ω "a" \ </script>`, `ω "a" \ </script>`, `ω "a" \ </script>`},
		{"a\n\tb", `a\n\tb`, "a\n\tb"},
		{"\x1b[2J\r\u202e", `\x1b[2J\r\u202e`, `\x1b[2J\r\u202e`},
		{"\xff", "\ufffd", "\ufffd"},
	} {
		if got := Line(c.text); got != c.line {
			t.Errorf("Line(%q) = %q, want %q", c.text, got, c.line)
		}
		if got := Message(c.text); got != c.message {
			t.Errorf("Message(%q) = %q, want %q", c.text, got, c.message)
		}
	}
}
