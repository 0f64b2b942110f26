package bundle

import (
	"testing"

	"sparkcheck/frontend/syntax"
)

func TestDraftDialectSurvivesStorage(t *testing.T) {
	stored, err := group(t, "package P is end P; package body P is end P;").Bundle(DraftDialect())
	scope := NewScope()
	if err == nil {
		err = scope.AddBundle(stored)
	}
	if err != nil {
		t.Fatal(err)
	}
	pragmas := scope.Configuration("p%b")
	if len(pragmas) != 1 || pragmas[0].Name.Key != "draft" || syntax.Text(pragmas[0].Args[0].Value) != "Dialect" {
		t.Errorf("got %v", pragmas)
	}
}
