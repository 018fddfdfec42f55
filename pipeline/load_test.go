package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/inputtest"
)

const boundedRate = `<sspaceex><component id="c"><param name="x"/><param name="t"/>
<location id="1" name="run"><flow>t' == 1 &amp; 1 &lt;= x' &lt;= 2</flow></location></component></sspaceex>`

func TestLoadFindsTheConfiguration(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"empty.cfg": "",
		"m.XML":     boundedRate, "bare.xml": boundedRate, "m.cfg": "initially = x == 1", "other.cfg": "initially = x == 2",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct{ model, config, want string }{
		{"m.XML", "", "init run { x = 1 }"},
		{"m.XML", filepath.Join(folder, "other.cfg"), "init run { x = 2 }"},
		{"bare.xml", "", "init run {}"},
	} {
		m, err := Load(t.Context(), filepath.Join(folder, c.model), LoadOptions{Config: c.config})
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if err := Convert(&got, m); err != nil || !strings.Contains(got.String(), c.want) {
			t.Errorf("%+v: got %v\n%s", c, err, &got)
		}
	}
	_, err := Load(t.Context(), filepath.Join(folder, "m.XML"), LoadOptions{Config: filepath.Join(folder, "empty.cfg")})
	inputtest.Refused(t, "empty.cfg", err, "the configuration is empty")
}

func TestOptionsMustSuitTheFormat(t *testing.T) {
	for _, c := range []struct {
		name    string
		options LoadOptions
		want    string
	}{
		{"m.ha", LoadOptions{Format: "json"}, "unknown input format"},
		{"m.ha", LoadOptions{Config: "m.cfg"}, "only a SpaceEx model"},
		{"m.ha", LoadOptions{Monoid: true}, "only matrix generators"},
		{"m.cfg", LoadOptions{}, "give the .xml file"},
		{"m.xml", LoadOptions{Config: filepath.Join(t.TempDir(), "missing.cfg")}, "cannot read"},
		{"m.txt", LoadOptions{}, "--from xml"},
	} {
		_, err := Read(t.Context(), c.name, strings.NewReader(boundedRate), c.options)
		inputtest.Refused(t, c.name, err, c.want)
	}
}

func TestReadHeedsTheContextWhileBlocked(t *testing.T) {
	silent, w := io.Pipe()
	t.Cleanup(func() { _ = w.Close() })
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if _, err := Read(ctx, "m.ha", silent, LoadOptions{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

type brokenReader struct{}

func (brokenReader) Read([]byte) (int, error) { panic("broken") }

func TestAPanicWhileReadingReachesTheCaller(t *testing.T) {
	defer func() {
		if value := recover(); !strings.Contains(fmt.Sprint(value), "broken") {
			t.Errorf("recovered %v", value)
		}
	}()
	_, err := Read(t.Context(), "m.ha", brokenReader{}, LoadOptions{})
	t.Errorf("Read returned %v", err)
}

func TestADroppedConstraintQualifiesTheAnswers(t *testing.T) {
	m, err := Read(t.Context(), "m.xml", strings.NewReader(boundedRate), LoadOptions{Claims: []ClaimText{{"run", "x = t"}}})
	if err != nil {
		t.Fatal(err)
	}
	if result, err := Solve(t.Context(), m, SolveOptions{}); err != nil || result.Status != bridge.Sound {
		t.Errorf("Solve: %+v, %v", result, err)
	}
	if p, err := Prove(t.Context(), m, ProveOptions{}); err != nil || p.Decisions[0].Outcome != native.NotProved {
		t.Errorf("Prove: %+v, %v", p, err)
	}
}
