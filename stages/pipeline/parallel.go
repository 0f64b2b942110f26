package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sourcegraph/conc"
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

// scheduler runs the steps of a run, and tells its monitor.
type scheduler struct {
	ctx     context.Context
	jobs    int
	monitor *Monitor
}

// once runs a stage that works on the whole program.
func (s scheduler) once(stage, subject string, work func() error) error {
	defer s.monitor.timeStage(stage)()
	return Guard(stage, subject, work)
}

// item is a file or a unit.
type item interface {
	fmt.Stringer
	size() int
}

// each runs a stage on every item, several at once. It returns the error of the
// first item that has one, whatever the scheduling.
func each[T item](s scheduler, stage string, items []T, work func(T) error) error {
	return eachOfSome(s, stage, items, s.monitor.countTo(stage, len(items)), work)
}

// eachOfSome is each for a part of a stage. It calls advance after every item.
func eachOfSome[T item](s scheduler, stage string, items []T, advance func(), work func(T) error) error {
	defer s.monitor.timeStage(stage)()
	order, errs := make([]int, len(items)), make([]error, len(items))
	for i := range order {
		order[i] = i
	}
	// The largest go first, so that no core waits long for the last.
	slices.SortStableFunc(order, func(i, j int) int { return items[j].size() - items[i].size() })
	iter.Iterator[int]{MaxGoroutines: s.jobs}.ForEach(order, func(i *int) {
		if errs[*i] = s.ctx.Err(); errs[*i] == nil {
			errs[*i] = Guard(stage, items[*i].String(), func() error { return work(items[*i]) })
			advance()
		}
	})
	return cmp.Or(errs...)
}

// alongside starts work whose result is only remembered. If it panics, so will whoever needs the result.
func alongside(work func()) (wait func()) {
	var group conc.WaitGroup
	group.Go(work)
	return func() { _ = group.WaitAndRecover() }
}
