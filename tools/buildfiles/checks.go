package buildfiles

import (
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"
)

// allDirective, above a check, asks that its deps be the checks of every folder from there down.
const allDirective = "# sparkcheck:all"

// writeCheck leaves out a check that could only fail for want of SPARK code.
func (f *folder) writeCheck(libraries []*library) {
	var deps, mains []string
	hasSpark, checked, testOnly := false, false, false
	for _, l := range libraries {
		deps, mains = append(deps, l.group[0].labelFrom(f)), append(mains, l.mains...)
		hasSpark = hasSpark || l.hasSpark(len(l.mains) > 0, map[*library]bool{})
		checked = checked || !l.group[0].isOptedOut()
		testOnly = testOnly || l.rule != nil && (l.rule.Kind() == "ada_test" || l.rule.AttrLiteral("testonly") == "True")
	}
	existing := f.rule(checkKind, checkName)
	switch {
	case existing != nil && coversAll(existing):
	case !checked:
		f.remove(checkKind, checkName)
	case hasSpark || existing != nil:
		rule := f.ensure(checkKind, checkName, false)
		setStrings(rule, "deps", deps)
		setStrings(rule, "mains", mains)
		if testOnly {
			setValue(rule, "testonly", &build.Ident{Name: "True"})
		}
		if f.switches != nil && rule.Attr("elaboration") == nil {
			setValue(rule, "elaboration", &build.StringExpr{Value: "gnat"})
		}
	}
}

func (l *library) isOptedOut() bool {
	return l.folder.switches != nil && l.folder.switches.external || l.rule != nil && slices.Contains(l.rule.AttrStrings("tags"), optOutTag)
}

func coversAll(rule *build.Rule) bool {
	return slices.ContainsFunc(rule.Call.Comment().Before, func(c build.Comment) bool { return strings.TrimSpace(c.Token) == allDirective })
}

// gatherChecks updates the folder's checks that cover all those from there down, and lets them see those.
func (f *folder) gatherChecks(folders []*folder) {
	for _, all := range slices.Concat(f.build.Rules(checkKind), f.build.Rules("spark_test")) {
		if !coversAll(all) {
			continue
		}
		var deps []string
		for _, below := range folders {
			check := below.rule(checkKind, checkName)
			if check == nil || coversAll(check) || f.path != "" && !strings.HasPrefix(below.path+"/", f.path+"/") {
				continue
			}
			if check.AttrLiteral("testonly") == "True" {
				setValue(all, "testonly", &build.Ident{Name: "True"})
			}
			if below == f {
				deps = append(deps, ":"+checkName)
				continue
			}
			deps = append(deps, "//"+below.path+":"+checkName)
			if check.Attr("visibility") == nil {
				setValue(check, "visibility", stringList([]string{public}))
			}
		}
		setStrings(all, "deps", deps)
	}
}
