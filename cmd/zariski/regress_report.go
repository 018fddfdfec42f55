package main

import (
	"encoding/xml"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/pipeline"
)

type regressReport struct {
	Format   int            `json:"format"`
	Version  string         `json:"version"`
	Backends []backendState `json:"backends"`
	Shard    string         `json:"shard,omitempty"`
	*pipeline.Regression
}

func (r regressReport) counts() map[pipeline.Outcome]int {
	counts := map[pipeline.Outcome]int{}
	for _, c := range r.Cases {
		counts[c.Outcome]++
	}
	return counts
}

// A property is a fact about a run, such as a version.
type property struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

func (r regressReport) properties() []property {
	properties := []property{{"zariski", r.Version}}
	for _, backend := range r.Backends {
		properties = append(properties, property{backend.Name, backend.Version})
	}
	if r.Shard != "" {
		properties = append(properties, property{"shard", r.Shard})
	}
	return append(properties, property{"run", r.RunID})
}

func (r regressReport) text() string {
	var text strings.Builder
	for _, c := range r.Cases {
		fmt.Fprintf(&text, "%-10s %7.2f s  %s\n", c.Outcome, c.Seconds, printable.Line(c.Model))
		for line := range strings.Lines(c.Detail) {
			fmt.Fprintf(&text, "    %s\n", printable.Message(strings.TrimSuffix(line, "\n")))
		}
	}
	counts := r.counts()
	fmt.Fprintf(&text, "%d of %d passed", counts[pipeline.Passed], len(r.Cases))
	for _, outcome := range []pipeline.Outcome{pipeline.Updated, pipeline.Failed, pipeline.Broken, pipeline.Unverified, pipeline.Unfinished} {
		if counts[outcome] > 0 {
			fmt.Fprintf(&text, ", %d %s", counts[outcome], outcome)
		}
	}
	var facts []string
	for _, p := range r.properties() {
		facts = append(facts, p.Name+" "+printable.Line(p.Value))
	}
	return text.String() + "\n" + strings.Join(facts, ", ") + "\n"
}

type junitSuite struct {
	XMLName    xml.Name    `xml:"testsuite"`
	Name       string      `xml:"name,attr"`
	Tests      int         `xml:"tests,attr"`
	Failures   int         `xml:"failures,attr"`
	Errors     int         `xml:"errors,attr"`
	Properties []property  `xml:"properties>property"`
	Cases      []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Seconds float64       `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
}

type junitProblem struct {
	Type    pipeline.Outcome `xml:"type,attr"`
	Message string           `xml:"message,attr"`
	Text    string           `xml:",chardata"`
}

func (r regressReport) junit() ([]byte, error) {
	suite := junitSuite{Name: "zariski regress", Tests: len(r.Cases), Properties: r.properties()}
	for _, c := range r.Cases {
		test := junitCase{Class: filepath.ToSlash(filepath.Dir(c.Model)), Name: filepath.Base(c.Model), Seconds: c.Seconds}
		message, _, _ := strings.Cut(c.Detail, "\n")
		switch problem := (&junitProblem{c.Outcome, message, c.Detail}); c.Outcome {
		case pipeline.Passed, pipeline.Updated:
		case pipeline.Failed:
			test.Failure = problem
			suite.Failures++
		default:
			test.Error = problem
			suite.Errors++
		}
		suite.Cases = append(suite.Cases, test)
	}
	data, err := xml.MarshalIndent(suite, "", "  ")
	return []byte(xml.Header + string(data) + "\n"), err
}
