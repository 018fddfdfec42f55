package pipeline_test

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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

func TestPagesDrawTheInvariant(t *testing.T) {
	for _, source := range []string{
		"basic/bouncing-ball.ha", "basic/rc-circuit.ha", "basic/fibonacci.ha",
		"hard/mixed-decimal-rates.ha", "programs/sum-of-cubes.prob",
	} {
		t.Run(source, func(t *testing.T) {
			t.Parallel()
			page := pageOf(t, source)
			if !strings.Contains(page, `class="band"`) {
				t.Error("the page has no plot of an equation")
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

const lossyBall = `var y, v
location fall while y >= 0 { y' = v; v' = -9.81 }
init fall { y = 10; v = 0 }
edge fall -> fall when y = 0 and v < 0 { v := -0.75*v }
forbid fall { y >= 10.5 }
`

// longEquation has a bracket and a number that are each wider than the page.
var longEquation = "var x, y, u\nlocation a\ninit a { x = (y + u + 1)^7; u = 1" + strings.Repeat("37", 90) + "*y^8 }\n"

func proofPage(t *testing.T, source string) string {
	model, err := pipeline.Read(t.Context(), "model.ha", strings.NewReader(source), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	proof, err := pipeline.Prove(t.Context(), model, pipeline.ProveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	if err := pipeline.RenderProof(&page, model, proof, "html"); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestDecimalsStayDecimals(t *testing.T) {
	page := proofPage(t, lossyBall)
	for _, want := range []string{"v′ = -9.81", "v := -0.75*v", `class="proved"`} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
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
    Strays: all(".chart").filter(chart => chart.querySelector(".bad.area")).map(chart => {
      const inside = (selector, point) => chart.querySelector(selector).isPointInFill(point);
      const points = [...chart.querySelectorAll(".flows")].flatMap(run => [0.3, 0.5, 0.7].map(share => run.getPointAtLength(share * run.getTotalLength())));
      const invariant = chart.querySelector(".area:not(.bad)");
      invariant.style.cssText = "stroke: black; stroke-width: 3";
      return points.filter(point => inside(".bad.area", point) || !invariant.isPointInFill(point) && !invariant.isPointInStroke(point)).length;
    }),
    Clipped: all("math").filter(math => box(math).right > box(math.closest(".card")).right).length,
    Foreign: all("script, img, #injected").length,
    Overflow: page.documentElement.scrollWidth > frame.clientWidth,
    Named: page.body.textContent.includes("<\/script>"),
  };
}));
</script>`

// A view is what the browser made of a page.
type view struct {
	// Nodes counts the locations that are drawn clear of each other, and Raised the exponents above their bases.
	Nodes, Raised, Runs, Foreign, Clipped int
	// Strays counts, for each picture with forbidden states, the points of runs that are in them or outside the invariant.
	Strays          []int
	Overflow, Named bool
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
	views := browse(t, pageOf(t, "basic/bouncing-ball.ha"), pageOf(t, "scale/ring-100.ha"), pageOf(t, hostileNames),
		proofPage(t, lossyBall), pageOf(t, longEquation))
	for i, want := range []view{{Nodes: 1, Raised: 1}, {Nodes: 100, Raised: 12}, {Nodes: 1, Named: true}, {Nodes: 1, Raised: 1, Strays: []int{0}}, {Nodes: 1}} {
		if i == 4 {
			want.Raised, views[i].Runs = views[i].Raised, 1 // only its width matters
		}
		if want.Runs = max(1, views[i].Runs); fmt.Sprint(views[i]) != fmt.Sprint(want) {
			t.Errorf("page %d is %+v, want %+v", i, views[i], want)
		}
	}
}
