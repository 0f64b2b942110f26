package pipeline

import (
	"context"
	"fmt"

	"github.com/sourcegraph/conc/iter"
	"github.com/sourcegraph/conc/panics"
)

// InternalError is a defect of sparkcheck, met while it worked on one unit or file.
type InternalError struct {
	Stage, Subject string
	Value          any
	Stack          []byte
}

func (e *InternalError) Error() string {
	return fmt.Sprintf("internal error in the %s stage on %s: %v", e.Stage, e.Subject, e.Value)
}

// Guard runs one stage on a subject, and turns a panic into an InternalError.
func Guard(stage, subject string, work func() error) (err error) {
	caught := panics.Try(func() { err = work() })
	if caught == nil {
		return err
	}
	// A stage that is parallel inside passes on the panic of its goroutine.
	for inner, ok := caught.Value.(*panics.Recovered); ok; inner, ok = caught.Value.(*panics.Recovered) {
		caught = inner
	}
	return &InternalError{Stage: stage, Subject: subject, Value: caught.Value, Stack: caught.Stack}
}

// each runs a stage on every item, at most jobs at once. It returns the error
// of the first item that has one, whatever the scheduling.
func each[T fmt.Stringer](ctx context.Context, jobs int, stage string, items []T, work func(T) error) error {
	errs := iter.Mapper[T, error]{MaxGoroutines: jobs}.Map(items, func(item *T) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return Guard(stage, (*item).String(), func() error { return work(*item) })
	})
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
