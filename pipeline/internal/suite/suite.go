// Package suite has the parts of a regression run: finding the models, keeping
// one from harming the rest, and comparing an answer with the expected one.
package suite

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/sourcegraph/conc/panics"
)

const wantExtension = ".want"

var modelExtensions = []string{".ha", ".gens", ".prob", ".xml"}

// WantPath returns the path of a model's expected answer.
func WantPath(model string) string {
	return strings.TrimSuffix(model, filepath.Ext(model)) + wantExtension
}

// Find returns, sorted, the files among the paths and the models in the folders
// that have a .want file. A .want file with no model stands for itself.
func Find(ctx context.Context, paths []string) ([]string, error) {
	var models []string
	for _, root := range paths {
		info, err := os.Stat(root)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			models = append(models, modelsOf(filepath.Clean(root))...)
			continue
		}
		// The separator makes the walk follow a root that is a symbolic link.
		err = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			if !entry.IsDir() && filepath.Ext(path) == wantExtension {
				models = append(models, modelsOf(path)...)
			}
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
	}
	if len(models) == 0 {
		return nil, fmt.Errorf("there is no %s file in %s", wantExtension, strings.Join(paths, ", "))
	}
	slices.Sort(models)
	return slices.Compact(models), nil
}

// modelsOf returns the models of a .want file if it has any, and else the path itself.
func modelsOf(path string) []string {
	var models []string
	if stem, ok := strings.CutSuffix(path, wantExtension); ok {
		for _, extension := range modelExtensions {
			if _, err := os.Stat(stem + extension); err == nil {
				models = append(models, stem+extension)
			}
		}
	}
	if len(models) == 0 {
		return []string{path}
	}
	return models
}

// Shard deals the models out in turn, which spreads a family of slow ones, and
// returns the hand of one shard.
func Shard(models []string, shard, shards int) ([]string, error) {
	if shard < 1 || shard > shards {
		return nil, fmt.Errorf("there is no shard %d of %d", shard, shards)
	}
	var hand []string
	for i, model := range models {
		if i%shards == shard-1 {
			hand = append(hand, model)
		}
	}
	return hand, nil
}

// Isolate returns the result of work. It turns a panic into an error, and leaves
// work behind that outlasts ctx by more than the grace.
func Isolate[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	var nothing, value T
	if err := ctx.Err(); err != nil {
		return nothing, err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		if recovered := panics.Try(func() { value, err = work() }); recovered != nil {
			summary, _, _ := strings.Cut(fmt.Sprint(recovered.Value), "\n")
			err = fmt.Errorf("internal error: %s", summary)
		}
		done <- err
	}()
	stalled := make(chan struct{})
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { close(stalled) }) })()
	select {
	case err := <-done:
		return value, err
	case <-stalled:
		return nothing, ctx.Err()
	}
}
