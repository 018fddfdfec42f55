package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const (
	traceMap = `var x, y, z
location loop
init loop { x = 2; y = 3; z = 5 }
edge loop -> loop { x := y; y := z; z := 2*y*z - x }
`
	kovalevskaya = `var p, q, r, a, b, c
location top { p' = q*r/2; q' = (-p*r - c)/2; r' = b; a' = r*b - q*c; b' = p*c - r*a; c' = q*a - p*b }
init top { p = 1; q = 2; r = 1; a = 2; b = 1; c = 2 }
`
	// One species in monomerShare is a monomer, and so a network has that many conservation laws.
	monomerShare = 10
)

// A polynomialModel is solved up to a degree, at which it has a known number of equations.
type polynomialModel struct {
	name, text        string
	degree, equations int
	target            time.Duration
}

// network returns a mass-action system with a seeded choice of reactions. Each species
// but the monomers forms, reversibly, from two earlier ones.
func network(species int) polynomialModel {
	random, monomers := rand.New(rand.NewPCG(uint64(species), 1)), species/monomerShare
	names, rates, start := make([]string, species), make([]string, species), make([]string, species)
	for s := range names {
		names[s] = fmt.Sprint("s", s)
		rates[s], start[s] = names[s]+"' = 0", fmt.Sprintf("%s = %d", names[s], 1+random.IntN(9))
	}
	for s := monomers; s < species; s++ {
		// Every monomer takes part.
		a, b := s%monomers, random.IntN(s)
		flux := fmt.Sprintf("(%d.%02d*s%d*s%d - 0.%03d*s%d)", random.IntN(10), 1+random.IntN(99), a, b, 1+random.IntN(999), s)
		rates[s] += " + " + flux
		rates[a] += " - " + flux
		rates[b] += " - " + flux
	}
	text := fmt.Sprintf("var %s\nlocation cell {\n%s\n}\ninit cell {\n%s\n}\n", strings.Join(names, ", "), strings.Join(rates, "\n"), strings.Join(start, "\n"))
	return polynomialModel{fmt.Sprint("network-", species), text, 1, monomers, 3 * time.Second}
}

func (b *bench) polynomial(ctx context.Context) (*table, error) {
	t := &table{
		title: "Polynomial models",
		note: "Every equation up to a degree. A network is a mass-action system of that many species, and its\n" +
			"equations are its linear conservation laws. Targets are in brackets.",
		header: []string{"Model", "Degree", "Equations", "Seconds", "Memory"},
	}
	models := []polynomialModel{{"trace-map", traceMap, 8, 1, time.Second}, {"kovalevskaya", kovalevskaya, 4, 4, time.Second}}
	for _, species := range []int{50, 100, 200, 500} {
		models = append(models, network(species))
	}
	for _, model := range models {
		if !b.match.MatchString(model.name) {
			continue
		}
		c, err := b.solveUpTo(ctx, model)
		if err != nil {
			return t, err
		}
		t.add(model.name, strconv.Itoa(model.degree), strconv.Itoa(model.equations), atMost(c.time.Seconds(), model.target.Seconds()), megabytes(c.memory))
	}
	return t, nil
}

// solveUpTo measures a model, whose answer must have the known number of equations.
func (b *bench) solveUpTo(ctx context.Context, model polynomialModel) (cost, error) {
	path := filepath.Join(filepath.Dir(b.zariski), model.name+".ha")
	if err := os.WriteFile(path, []byte(model.text), 0o600); err != nil {
		return cost{}, err
	}
	command := []string{b.zariski, "solve", "--format", "json", "--degree", strconv.Itoa(model.degree), path}
	text, err := output(ctx, command...)
	if err != nil {
		return cost{}, err
	}
	var result struct {
		Degree    int
		Locations []struct{ Equations []string }
	}
	err = json.Unmarshal([]byte(text), &result)
	if err != nil || result.Degree != model.degree || len(result.Locations) != 1 || len(result.Locations[0].Equations) != model.equations {
		return cost{}, errors.Join(fmt.Errorf("the answer for %s does not have %d equations", model.name, model.equations), err)
	}
	return b.measure(ctx, nil, command...)
}
