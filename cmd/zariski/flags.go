package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

const defaultTimeout = 60 * time.Second

func (a *app) addCommonFlags(root *cobra.Command) {
	a.timeout = defaultTimeout
	flags := root.PersistentFlags()
	flags.StringVarP(&a.output, "output", "o", "", "write the result to `FILE`, whole or not at all")
	flags.Var((*duration)(&a.timeout), "timeout", "stop after this `TIME`, such as 90s or 5m; 0 for no limit")
	flags.Var(&a.maxMemory, "max-memory", "stop at this `SIZE`, such as 500M or 2G (default: most of what the system allows)")
	flags.VarP((*positive)(&a.jobs), "jobs", "j", "use `N` cores (default: all)")
	flags.BoolVar(&a.stats, "stats", false, "print time, memory and cache use on standard error")
}

// addFormatFlag adds --format, whose default is the first of the names.
func addFormatFlag(command *cobra.Command, format *string, names ...string) {
	*format = names[0]
	command.Flags().VarP(&choice{format, names}, "format", "f", "output `FORMAT`: "+strings.Join(names, ", "))
	completeFlag(command, "format", names)
}

func completeFlag(command *cobra.Command, flag string, values []string) {
	// This fails only for a flag that does not exist or has a completion already.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// takeOneFile makes a command require one file, and complete those with the extensions.
func takeOneFile(command *cobra.Command, extensions ...string) {
	command.ValidArgsFunction = cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt)
	command.Args = func(command *cobra.Command, args []string) error {
		if len(args) == 1 {
			return nil
		}
		return usageError(command, fmt.Errorf("%s takes one file, or - for standard input, but got %d", command.Name(), len(args)))
	}
}

// A choice is a flag that takes one of some names.
type choice struct {
	value *string
	names []string
}

func (c *choice) String() string { return *c.value }
func (c *choice) Type() string   { return "name" }

func (c *choice) Set(text string) error {
	name := strings.ToLower(text)
	if !slices.Contains(c.names, name) {
		return fmt.Errorf("choose from %s", strings.Join(c.names, ", "))
	}
	*c.value = name
	return nil
}

// A positive is a flag that takes a whole number above zero; it is zero when not given.
type positive int

func (p *positive) String() string { return strconv.Itoa(int(*p)) }
func (p *positive) Type() string   { return "int" }

func (p *positive) Set(text string) error {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n < 1 {
		return fmt.Errorf("want a whole number from 1 to %d", math.MaxInt32)
	}
	*p = positive(n)
	return nil
}

// A duration is a flag that takes a Go duration, or a bare number of seconds.
type duration time.Duration

func (d *duration) String() string { return fmt.Sprintf("%gs", time.Duration(*d).Seconds()) }
func (d *duration) Type() string   { return "duration" }

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("want a time such as 500ms, 90s or 5m")
	}
	*d = duration(value)
	return nil
}

// A byteSize is a flag that takes a size such as 500M, 1.5GB or 2GiB. Units are powers of 1024.
type byteSize int64

const (
	megabyte byteSize = 1 << 20
	// minMemory is about what the process needs to start.
	minMemory = 16 * megabyte
)

func (b byteSize) Type() string { return "size" }

func (b byteSize) String() string {
	if b == 0 {
		return "0"
	}
	return fmt.Sprintf("%d MB", (b+megabyte-1)/megabyte)
}

func (b *byteSize) Set(text string) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	unit := 1.0
	for i, prefix := range []string{"K", "M", "G", "T"} {
		if rest, ok := strings.CutSuffix(number, prefix); ok {
			number, unit = rest, math.Pow(1024, float64(i+1))
			break
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	size := value * unit
	if inRange := size >= float64(minMemory) && size < math.MaxInt64; err != nil || !inRange {
		return fmt.Errorf("want a size of at least %s, such as 500M or 2G", minMemory)
	}
	*b = byteSize(size)
	return nil
}
