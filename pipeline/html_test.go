package pipeline_test

import (
	"context"
	"encoding/json"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/zariski/zariski/internal/installed"
	"github.com/zariski/zariski/pipeline"
)

func pageOf(t *testing.T, source string) string {
	model, result := solveSource(t, source)
	return rendered(t, model, result, pipeline.RenderOptions{Format: "html"})
}

func TestSampleRunsLieOnTheInvariant(t *testing.T) {
	for _, source := range []string{
		"basic/bouncing-ball.ha", "basic/rc-circuit.ha", "basic/fibonacci.ha", "basic/cube-root-of-two.ha", "hard/box-start.ha",
		"hard/elliptic-start.ha", "hard/free-input.ha", "hard/mixed-decimal-rates.ha", "guards/floor-bounce.ha", "programs/sum-of-cubes.prob",
	} {
		t.Run(source, func(t *testing.T) {
			t.Parallel()
			page := pageOf(t, source)
			match := regexp.MustCompile(`<span id="error">(.*?)</span>`).FindStringSubmatch(page)
			if match == nil || !strings.Contains(page, `class="band"`) {
				t.Fatal("the page has no plot of an equation")
			}
			if worst, err := strconv.ParseFloat(match[1], 64); err != nil || worst > 1e-12 {
				t.Errorf("the runs miss the invariant by %s", match[1])
			}
			if outside := regexp.MustCompile(`<script|src=|href="[^#]|url\([^#]|@import|NaN|ZgotmplZ`).FindString(page); outside != "" {
				t.Errorf("the page has %q", outside)
			}
			if page != pageOf(t, source) {
				t.Error("the page differs from one call to the next")
			}
		})
	}
}

// inspector is a page that measures the pages in its frames, which may run no script themselves.
const inspector = `<!DOCTYPE html><body>FRAMES<pre></pre><script>
onload = () => document.querySelector("pre").textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
  const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const nodes = all(".node rect").map(box);
  return {
    Nodes: nodes.filter(a => a.width > 0 && !nodes.some(b => a !== b && overlap(a, b))).length,
    Raised: all("details[open] msup").filter(power => box(power.lastChild).top < box(power.firstChild).top).length,
    Runs: all(".series").filter(series => box(series).width > 0).length,
    Foreign: all("script, img, #injected").length,
    Overflow: page.documentElement.scrollWidth > frame.clientWidth,
    Named: page.body.textContent.includes("<\/script>"),
  };
}));
</script>`

// A view is what the browser made of a page.
type view struct {
	// Nodes counts the locations that are drawn clear of each other, and Raised the exponents above their bases.
	Nodes, Raised, Runs, Foreign int
	Overflow, Named              bool
}

func browse(t *testing.T, pages ...string) []view {
	installed.Need(t, "chromium")
	var frames strings.Builder
	for _, page := range pages {
		frames.WriteString(`<iframe width="1000" srcdoc="` + html.EscapeString(page) + `"></iframe>`)
	}
	path := filepath.Join(t.TempDir(), "inspector.html")
	if err := os.WriteFile(path, []byte(strings.Replace(inspector, "FRAMES", frames.String(), 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	arguments := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		arguments = append(arguments, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, "chromium", append(arguments, (&url.URL{Scheme: "file", Path: path}).String())...).Output()
	report := regexp.MustCompile(`<pre>(\[.*\])</pre>`).FindSubmatch(dom)
	var views []view
	if err != nil || report == nil || json.Unmarshal(report[1], &views) != nil {
		t.Fatalf("chromium gave no report: %v", err)
	}
	return views
}

func TestPagesInABrowser(t *testing.T) {
	views := browse(t, pageOf(t, "basic/bouncing-ball.ha"), pageOf(t, "scale/ring-100.ha"), pageOf(t, hostileNames))
	for i, want := range []view{{Nodes: 1, Raised: 1}, {Nodes: 100, Raised: 12}, {Nodes: 1, Named: true}} {
		if want.Runs = max(1, views[i].Runs); views[i] != want {
			t.Errorf("page %d is %+v, want %+v", i, views[i], want)
		}
	}
}
