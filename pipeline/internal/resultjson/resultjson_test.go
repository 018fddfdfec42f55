package resultjson

import (
	"bytes"
	"context"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

var automaton = &bridge.Automaton{
	Ring:      bridge.Ring{Variables: []string{"x", "ω"}, Parameters: []string{"g"}},
	Locations: []bridge.Location{{Name: "</script>\"\\\x1b"}, {Name: "helper"}},
	Edges:     []bridge.Edge{{From: 1, To: 1}},
}

var subject = Subject{Automaton: automaton, Shown: 1}

const canonical = `{
  "format": 1,
  "status": "sound",
  "interrupted": true,
  "notes": [
    "a limit"
  ],
  "variables": [
    "x",
    "ω"
  ],
  "parameters": [
    "g"
  ],
  "assumptions": [
    "g - 1"
  ],
  "degree": 2,
  "observed": [
    "ω"
  ],
  "locations": [
    {
      "name": "\u003c/script\u003e\"\\\u001b",
      "dimension": 1,
      "equations": [
        "g*x^2 - 2*ω"
      ],
      "components": [
        {
          "dimension": 0,
          "equations": [
            "x - sqrt(2)"
          ]
        }
      ]
    }
  ],
  "auxiliary": [
    {
      "name": "helper",
      "dimension": 2,
      "equations": [],
      "closure": {
        "dimension": 1,
        "parts": [
          {
            "symbols": [
              "s"
            ],
            "state": {
              "ω": "s^26 + g"
            }
          },
          {
            "path": {
              "start": "helper",
              "legs": [
                {
                  "edges": [
                    1
                  ],
                  "locations": [
                    "helper"
                  ],
                  "repeated": true
                }
              ]
            }
          }
        ]
      }
    }
  ]
}
`

// irreducible stands in for a factoriser; it is right for x^2 - 2.
func irreducible(_ context.Context, f exact.Poly) ([]exact.Poly, error) {
	return []exact.Poly{f}, nil
}

func TestEverySpellingGivesTheSameResult(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(canonical)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"canonical": canonical,
		"UTF-16":    wide,
		"BOM, CRLF": "\ufeff" + strings.ReplaceAll(canonical, "\n", "\r\n"),
		"rearranged": `{"format": 1, "status": "sound", "interrupted": true, "notes": ["a limit"], "variables": ["ω", "x"], "new": 0,
			"assumptions": ["-1 + g"], "degree": 2, "observed": ["ω"],
			"locations": [{"name": "helper", "dimension": 2, "equations": [], "closure": {"dimension": 1, "parts": [
			{"symbols": ["s"], "state": {"ω": "g + s^26"}}, {"path": {"start": "helper", "legs": [{"edges": [1], "repeated": true}]}}]}},
			{"name": "</script>\"\\\u001b", "dimension": 1, "equations": ["ω/g = 0.5*x**2"],
			"components": [{"dimension": 0, "equations": ["x = sqrt(8)/2"]}]}]}`,
	} {
		result, err := Decode(t.Context(), []byte(text), subject, irreducible, nil)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if got, err := Encode(subject, result); err != nil || string(got) != canonical {
			t.Errorf("%s: got %s (%v)", name, got, err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ old, replacement, message string }{
		{`"sound",`, `"sound"`, "line 4 is not JSON"},
		{`"format": 1`, `"format": 2`, `"format" must be 1`},
		{`"format": 1`, `"format": "1"`, "line 2: a result has no string here"},
		{`"sound"`, `"great"`, "the status is"},
		{`"x",`, `"y",`, "the variables"},
		{`"g"`, `"h"`, "--set"},
		{`"helper"`, `"other"`, `no location "other"`},
		{`"helper"`, `"</script>\"\\\u001b"`, "given twice"},
		{`"auxiliary"`, `"unknown"`, `leaves out the location "helper"`},
		{`"equations": []`, `"equation": []`, "both needed"},
		{`g - 1`, `x - 1`, "assumption 1"},
		{`s^26`, `x^26`, "closure: part 1"},
		{`"start": "helper"`, `"start": "\u003c/script\u003e\"\\\u001b"`, "no edge 1 leaves"},
		{`2*ω`, `2*z`, "equation 1"},
	} {
		text := strings.Replace(canonical, c.old, c.replacement, 1)
		if _, err := Decode(t.Context(), []byte(text), subject, irreducible, nil); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("with %s: got %v, want %q", c.replacement, err, c.message)
		}
	}
}

// Whatever is accepted must be written in a form that is accepted too.
func FuzzDecode(f *testing.F) {
	f.Add([]byte(canonical))
	f.Fuzz(func(t *testing.T, data []byte) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		result, err := Decode(ctx, data, subject, irreducible, nil)
		// Other algebraic numbers would need a real factoriser.
		if err != nil || bytes.Contains(data, []byte("root")) {
			return
		}
		written, err := Encode(subject, result)
		if err == nil {
			_, err = Decode(t.Context(), written, subject, irreducible, nil)
		}
		if err != nil {
			t.Errorf("%s: %v", written, err)
		}
	})
}
