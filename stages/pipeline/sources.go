package pipeline

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"sparkcheck/frontend/parser"
	"sparkcheck/frontend/preprocess"
	"sparkcheck/frontend/source"
	pb "sparkcheck/proto"
	"sparkcheck/stages/report"
)

// ConfigurationFile holds the configuration pragmas of its folder and those below it.
const ConfigurationFile = "gnat.adc"

// Source is a file of Ada text.
type Source struct {
	Name    string // as reports show it
	Content []byte
	// Library is set when the file's units are visible but not checked.
	Library bool
	// Configuration holds the files of pragmas that apply to the file's units.
	Configuration []*Source

	// Only a project sets the rest.

	Symbols  preprocess.Symbols // for the preprocessor, which runs unless this is nil
	Switches *Switches
	Main     bool
}

// Parse returns the syntax of the file.
func (s *Source) Parse() *parser.File {
	if s.Symbols == nil || len(s.Content) > source.MaxSize {
		return parser.Parse(s.Name, s.Content)
	}
	text, err := preprocess.Run(source.Decode(s.Content), s.Symbols)
	if mistake, ok := errors.AsType[*preprocess.Error](err); ok {
		return &parser.File{Name: s.Name, Errors: []*pb.SyntaxError{{Line: uint32(mistake.Line), Column: 1, Message: mistake.Message}}}
	}
	return parser.ParseText(s.Name, text)
}

// Size returns the number of bytes in the sources.
func Size(sources []*Source) (size int) {
	for _, s := range sources {
		size += len(s.Content)
	}
	return size
}

// IsAda reports whether a file in a folder is read as Ada.
func IsAda(name string) bool {
	return slices.Contains([]string{".ads", ".adb", ".ada"}, strings.ToLower(filepath.Ext(name)))
}

// Find reads the files and folders to check, and the folders of libraries. The
// neighbours of a file that is named alone are a library, as for a compiler.
func Find(paths, libraries []string) ([]*Source, error) {
	f := newFinder()
	var neighbours []string
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case err != nil:
			return nil, unreadable(path, err)
		case info.IsDir():
			err = f.addFolder(path, nil, false, true)
		default:
			neighbours = append(neighbours, filepath.Dir(path))
			err = f.addAlone(path)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(f.sources) == 0 {
		return nil, fmt.Errorf("no Ada source (*.ads, *.adb, *.ada) in %s", strings.Join(paths, ", "))
	}
	err := errors.Join(f.addLibraries(neighbours, false), f.addLibraries(libraries, true))
	return f.sources, err
}

// FindLibraries reads folders of units that are visible but not checked.
func FindLibraries(folders []string) ([]*Source, error) {
	f := newFinder()
	err := f.addLibraries(folders, true)
	return f.sources, err
}

type finder struct {
	sources        []*Source
	seen           map[string]bool    // by real path
	configurations map[string]*Source // by folder; nil where there is none
}

func newFinder() *finder {
	return &finder{seen: map[string]bool{}, configurations: map[string]*Source{}}
}

func (f *finder) addLibraries(folders []string, recursive bool) error {
	for _, folder := range folders {
		if err := f.addFolder(folder, nil, true, recursive); err != nil {
			return err
		}
	}
	return nil
}

func (f *finder) addAlone(path string) error {
	configuration, err := f.configuration(filepath.Dir(path), nil)
	if err != nil {
		return err
	}
	return f.addFile(path, configuration, false)
}

// addFolder passes over hidden folders, and over links to folders, such as Bazel's.
func (f *finder) addFolder(folder string, inherited []*Source, library, recursive bool) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return unreadable(folder, err)
	}
	configuration, err := f.configuration(folder, inherited)
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case err != nil:
			return err
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir() && recursive:
			err = f.addFolder(path, configuration, library, true)
		case !entry.IsDir() && IsAda(path):
			err = f.addFile(path, configuration, library)
		}
	}
	return err
}

// configuration returns the folder's own file of pragmas, or else the inherited one.
func (f *finder) configuration(folder string, inherited []*Source) ([]*Source, error) {
	own, known := f.configurations[folder]
	if !known {
		var err error
		if own, err = ReadSource(filepath.Join(folder, ConfigurationFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		f.configurations[folder] = own
	}
	if own == nil {
		return inherited, nil
	}
	return []*Source{own}, nil
}

func (f *finder) addFile(path string, configuration []*Source, library bool) error {
	target, err := filepath.EvalSymlinks(path)
	if err == nil {
		target, err = filepath.Abs(target)
	}
	if err != nil {
		return unreadable(path, err)
	}
	if f.seen[target] {
		return nil
	}
	f.seen[target] = true
	s, err := ReadSource(path)
	if err != nil {
		return err
	}
	s.Library, s.Configuration = library, configuration
	f.sources = append(f.sources, s)
	return nil
}

// ReadSource reads one file. Of one that is too large, it reads just enough for the parser to refuse it.
func ReadSource(path string) (*Source, error) {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	if err != nil {
		return nil, unreadable(path, err)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	content := make([]byte, min(info.Size(), source.MaxSize+1))
	_, err = io.ReadFull(file, content)
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, unreadable(path, err)
	}
	return &Source{Name: displayName(path), Content: content}, nil
}

// ReadBaseline reads a baseline file.
func ReadBaseline(path string) (*report.Baseline, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return report.ParseBaseline(displayName(path), content)
}

// displayName keeps the working folder out of reports, so that they are the same in any checkout.
func displayName(path string) string {
	if here, err := os.Getwd(); err == nil && filepath.IsAbs(path) {
		if relative, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(relative) {
			path = relative
		}
	}
	return filepath.ToSlash(filepath.Clean(path))
}

func unreadable(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}
