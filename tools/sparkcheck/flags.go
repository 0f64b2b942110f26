package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"sparkcheck/stages/pipeline"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value   *T
	allowed []string
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return strings.Join(c.allowed, "|") }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.allowed, word) {
		return fmt.Errorf("it must be one of %s", strings.Join(c.allowed, ", "))
	}
	*c.value = T(word)
	return nil
}

// addChoice adds such a flag to a command. The first word is its default.
func addChoice[T ~string](cmd *cobra.Command, value *T, name, usage string, allowed ...T) {
	c := choice[T]{value: value}
	for _, word := range allowed {
		c.allowed = append(c.allowed, string(word))
	}
	*value = allowed[0]
	cmd.Flags().Var(c, name, usage)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.allowed, cobra.ShellCompDirectiveNoFileComp)))
}

// fileLine is a flag that takes FILE:LINE.
type fileLine struct {
	value **pipeline.FileLine
}

func (fileLine) String() string { return "" }
func (fileLine) Type() string   { return "FILE:LINE" }

func (f fileLine) Set(text string) error {
	colon := strings.LastIndexByte(text, ':')
	line, err := strconv.Atoi(text[colon+1:])
	if colon < 1 || err != nil || line < 1 {
		return errors.New("it must be FILE:LINE, such as stack.adb:12")
	}
	*f.value = &pipeline.FileLine{File: text[:colon], Line: line}
	return nil
}
