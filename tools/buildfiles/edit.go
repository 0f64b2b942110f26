package buildfiles

import (
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"
)

const definitions = "@sparkcheck//aspects:defs.bzl"

// kept reports whether the user has marked an expression with the comment "# keep".
func kept(e build.Expr) bool {
	return slices.ContainsFunc(slices.Concat(e.Comment().Before, e.Comment().Suffix), func(c build.Comment) bool {
		text := strings.TrimSpace(strings.TrimPrefix(c.Token, "#"))
		return text == "keep" || strings.HasPrefix(text, "keep:")
	})
}

func (f *folder) rule(kind, name string) *build.Rule {
	for _, rule := range f.build.Rules(kind) {
		if rule.Name() == name {
			return rule
		}
	}
	return nil
}

// ensure returns a rule, adding it if need be. Its visibility is then the user's to narrow.
func (f *folder) ensure(kind, name string, visible bool) *build.Rule {
	if rule := f.rule(kind, name); rule != nil {
		return rule
	}
	rule := build.NewRule(&build.CallExpr{X: &build.Ident{Name: kind}})
	rule.SetAttr("name", &build.StringExpr{Value: name})
	if visible {
		rule.SetAttr("visibility", stringList([]string{public}))
	}
	f.build.Stmt = append(f.build.Stmt, rule.Call)
	return rule
}

func (f *folder) remove(kind, name string) {
	if rule := f.rule(kind, name); rule != nil && !kept(rule.Call) {
		f.build.DelRules(kind, name)
	}
}

func (f *folder) export(file string) {
	for _, rule := range f.build.Rules("exports_files") {
		if len(rule.Call.List) > 0 && lists(rule.Call.List[0], file) {
			return
		}
	}
	f.build.Stmt = append(f.build.Stmt,
		&build.CallExpr{X: &build.Ident{Name: "exports_files"}, List: []build.Expr{stringList([]string{file})}})
}

// updateLoad loads just the kinds of rule that the file uses, unless it has them from elsewhere.
func (f *folder) updateLoad() {
	load := &build.LoadStmt{Module: &build.StringExpr{Value: definitions}, ForceCompact: true}
	loaded := map[string]bool{}
	for _, statement := range f.build.Stmt {
		if other, ok := statement.(*build.LoadStmt); ok {
			if other.Module.Value == definitions {
				load = other
			}
			for _, name := range other.To {
				loaded[name.Name] = true
			}
		}
	}
	for _, kind := range []string{checkKind, libraryKind} {
		i := slices.IndexFunc(load.To, func(name *build.Ident) bool { return name.Name == kind })
		if used := len(f.build.Rules(kind)) > 0; used && !loaded[kind] {
			load.From, load.To = append(load.From, &build.Ident{Name: kind}), append(load.To, &build.Ident{Name: kind})
		} else if !used && i >= 0 {
			load.From, load.To = slices.Delete(load.From, i, i+1), slices.Delete(load.To, i, i+1)
		}
	}
	if i := slices.Index(f.build.Stmt, build.Expr(load)); i >= 0 && len(load.To) == 0 {
		f.build.Stmt = slices.Delete(f.build.Stmt, i, i+1)
	} else if i < 0 && len(load.To) > 0 {
		f.build.Stmt = slices.Insert(f.build.Stmt, slices.IndexFunc(f.build.Stmt, isCode), build.Expr(load))
	}
}

// isCode is false for the comments and the docstring that may open a file.
func isCode(statement build.Expr) bool {
	switch statement.(type) {
	case *build.CommentBlock, *build.StringExpr:
		return false
	}
	return true
}

func isFrozen(rule *build.Rule, key string) bool {
	attribute := rule.AttrDefn(key)
	return kept(rule.Call) || attribute != nil && (kept(attribute) || kept(attribute.RHS))
}

func setValue(rule *build.Rule, key string, value build.Expr) {
	if !isFrozen(rule, key) {
		rule.SetAttr(key, value)
	}
}

func setOrRemove(rule *build.Rule, key string, value build.Expr, wanted bool) {
	if wanted {
		setValue(rule, key, value)
	} else if !isFrozen(rule, key) {
		rule.DelAttr(key)
	}
}

// setStrings makes a list hold the values. Items that stay keep their comments.
// So do those marked "# keep", and labels in other repositories, whose sources
// are not read. A value that is computed is left alone.
func setStrings(rule *build.Rule, key string, values []string) {
	list, isList := rule.Attr(key).(*build.ListExpr)
	if isFrozen(rule, key) || !isList && rule.Attr(key) != nil {
		return
	}
	if !isList {
		list = &build.ListExpr{}
	}
	list.List = slices.DeleteFunc(list.List, func(item build.Expr) bool {
		text, ok := item.(*build.StringExpr)
		return ok && !kept(item) && !strings.HasPrefix(text.Value, "@") && !slices.Contains(values, text.Value)
	})
	for _, value := range values {
		isValue := func(item build.Expr) bool {
			text, ok := item.(*build.StringExpr)
			return ok && text.Value == value
		}
		if !slices.ContainsFunc(list.List, isValue) {
			list.List = append(list.List, &build.StringExpr{Value: value})
		}
	}
	if len(list.List) == 0 {
		rule.DelAttr(key)
	} else {
		rule.SetAttr(key, list)
	}
}

func stringList(values []string) *build.ListExpr {
	list := &build.ListExpr{}
	for _, value := range values {
		list.List = append(list.List, &build.StringExpr{Value: value})
	}
	return list
}
