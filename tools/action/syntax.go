package action

import (
	"errors"
	"os"
	"slices"
	"strings"

	"sparkcheck/frontend/preprocess"
	"sparkcheck/frontend/syntax"
	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/bundle"
	"sparkcheck/stages/pipeline"
)

func (q *request) parse() error {
	source, err := pipeline.ReadSource(q.one("source"))
	if err != nil {
		return err
	}
	source.Name = q.one("name")
	if q.flags["symbol"] != nil {
		source.Symbols = preprocess.Symbols{}
	}
	for _, definition := range q.flags["symbol"] {
		name, value, _ := strings.Cut(definition, "=")
		source.Symbols[strings.ToLower(name)] = value
	}
	parsed := source.Parse()
	return errors.Join(
		artifact.Write(q.one("syntax-out"), parsed.Syntax()),
		artifact.Write(q.one("listing-out"), &pb.Listing{Map: parsed.SourceMap(), Content: source.Content}))
}

func readSyntax(paths ...string) ([]*syntax.CompilationUnit, error) {
	files, err := artifact.Read[*pb.Syntax](paths...)
	if err != nil {
		return nil, err
	}
	var all []*syntax.CompilationUnit
	for _, file := range files {
		units, err := syntax.DecodeAll(file)
		if err != nil {
			return nil, err
		}
		all = append(all, units...)
	}
	return all, nil
}

func (q *request) cutInterface() error {
	if err := errors.Join(q.parallel("syntax", "name", "file-stem"), q.parallel("stem", "units-out")); err != nil {
		return err
	}
	var files []bundle.File
	stemOf := map[string]string{}
	for i, name := range q.flags["name"] {
		units, err := readSyntax(q.flags["syntax"][i])
		if err != nil {
			return err
		}
		files, stemOf[name] = append(files, bundle.File{Name: name, Units: units}), q.flags["file-stem"][i]
	}
	target := bundle.Group(files)
	return errors.Join(
		q.writeBundle(target),
		q.writeStems(target, stemOf),
		artifact.Write(q.one("findings-out"), target.Duplicates...))
}

func (q *request) writeBundle(target *bundle.Target) error {
	configuration, err := readSyntax(q.flags["configuration"]...)
	if err != nil {
		return err
	}
	if q.one("dialect") == "draft" {
		configuration = slices.Concat(bundle.DraftDialect(), configuration)
	}
	visible, err := target.Bundle(configuration)
	if err != nil {
		return err
	}
	visible.Target = q.one("target")
	return artifact.Write(q.one("bundle-out"), visible)
}

func (q *request) writeStems(target *bundle.Target, stemOf map[string]string) error {
	units := map[string][]*pb.Bundle{}
	for _, u := range target.Units {
		units[stemOf[u.File]] = append(units[stemOf[u.File]], u.Store())
	}
	for i, stem := range q.flags["stem"] {
		if err := artifact.Write(q.flags["units-out"][i], units[stem]...); err != nil {
			return err
		}
	}
	return nil
}

// listing keeps the listings of the files that the bundle's units come from.
func (q *request) listing() error {
	visible, err := artifact.ReadOne[*pb.Bundle](q.one("bundle"))
	if err != nil {
		return err
	}
	listings, err := artifact.Read[*pb.Listing](q.flags["listing"]...)
	if err != nil {
		return err
	}
	keys := map[string]bool{}
	for _, unit := range visible.GetUnits() {
		keys[unit.GetUnit()] = true
	}
	return artifact.Write(q.one("listing-out"), slices.DeleteFunc(listings, func(l *pb.Listing) bool {
		return !slices.ContainsFunc(l.GetMap().GetUnits(), func(u *pb.UnitSpans) bool { return keys[u.GetUnit()] })
	})...)
}

func (q *request) publish() error {
	if err := q.parallel("original", "copy-out"); err != nil {
		return err
	}
	for i, path := range q.flags["original"] {
		content, err := os.ReadFile(path)
		if err == nil {
			err = artifact.WriteFile(q.flags["copy-out"][i], content, 0o644)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
