package driver

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

var (
	errComplaint  = errors.New("printed an error")
	errIncomplete = errors.New("the output stops before its end marker")
)

// readOutput fills in the answers of p and returns the program's version.
// Singular exits with status 0 after an error, and its warnings can mean a wrong
// answer, so any line that was not asked for is a failure.
func readOutput(ctx context.Context, output, marker string, p *query.Program) (version string, err error) {
	var answers [][]string
	ended := false
	for line := range strings.Lines(output) {
		line = strings.TrimSpace(line)
		word, rest, _ := strings.Cut(line, " ")
		switch {
		case line == "":
		case word == "version" && version == "":
			version = rest
		case line == "answer" && !ended:
			answers = append(answers, nil)
		case word == "row" && !ended && len(answers) > 0:
			answers[len(answers)-1] = append(answers[len(answers)-1], rest)
		case line == marker && version != "":
			ended = true
		default:
			return "", fmt.Errorf("unexpected output: %s", excerpt(line))
		}
	}
	if !ended {
		return "", errIncomplete
	}
	return version, fillAnswers(ctx, p, answers)
}

func fillAnswers(ctx context.Context, p *query.Program, texts [][]string) error {
	var answers []*query.Answer
	for _, s := range p.Statements {
		if s.Answer != nil {
			answers = append(answers, s.Answer)
		}
	}
	if len(texts) != len(answers) {
		return fmt.Errorf("%d answers to %d questions", len(texts), len(answers))
	}
	for i, answer := range answers {
		if answer.Count != query.AnyCount && len(texts[i]) != answer.Count {
			return fmt.Errorf("answer %d has %d rows, not %d", i+1, len(texts[i]), answer.Count)
		}
		answer.Rows = make([][]exact.Poly, len(texts[i]))
		for j, text := range texts[i] {
			row, err := parseRow(ctx, p.Ring, text)
			if err != nil {
				return fmt.Errorf("answer %d: %w", i+1, err)
			}
			answer.Rows[j] = row
		}
	}
	return nil
}

// excerpt quotes the start of a program's output, made safe for a terminal.
func excerpt(text string) string {
	const limit = 300
	if len(text) > limit {
		return strconv.Quote(text[:limit]) + "..."
	}
	return strconv.Quote(text)
}
