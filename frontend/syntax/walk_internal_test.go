package syntax

import (
	"reflect"
	"slices"
	"testing"
)

// A field that is added to a node must not be forgotten by the shortcuts of EachChild.
func TestShortcutsVisitEveryChild(t *testing.T) {
	sample := func(slot reflect.Value) {
		for _, kind := range kinds {
			if store(slot, reflect.New(reflect.TypeOf(kind).Elem()).Interface().(Node)) {
				return
			}
		}
		t.Fatalf("no node fits %s", slot.Type())
	}
	for _, l := range layouts {
		v := reflect.New(l.typ)
		for _, f := range l.children {
			slot := v.Elem().Field(f.index)
			if f.kind == reflect.Slice {
				slot.Set(reflect.MakeSlice(slot.Type(), 1, 1))
				slot = slot.Index(0)
			}
			sample(slot)
		}
		n := v.Interface().(Node)
		var want []Node
		eachSlot(n, func(slot reflect.Value) { want = append(want, slot.Interface().(Node)) })
		if got := Children(n); !slices.Equal(got, want) {
			t.Errorf("%s: got the children %v, want %v", KindName(n), got, want)
		}
	}
}
