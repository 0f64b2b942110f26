package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"sparkcheck/frontend/parser"
	"sparkcheck/frontend/preprocess"
	"sparkcheck/frontend/source"
	pb "sparkcheck/proto"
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
	reader
	realFolders    map[string]string
	sources        []*Source
	seen           map[string]bool    // by real path
	configurations map[string]*Source // by folder; nil where there is none
}

func newFinder() *finder {
	return &finder{reader: newReader(), realFolders: map[string]string{}, seen: map[string]bool{}, configurations: map[string]*Source{}}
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
		if own, err = f.read(filepath.Join(folder, ConfigurationFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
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
	target, err := f.realPath(path)
	if err != nil {
		return unreadable(path, err)
	}
	if f.seen[target] {
		return nil
	}
	f.seen[target] = true
	s, err := f.read(path)
	if err != nil {
		return err
	}
	s.Library, s.Configuration = library, configuration
	f.sources = append(f.sources, s)
	return nil
}

// realPath follows links. It does so once for each folder.
func (f *finder) realPath(path string) (string, error) {
	if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink != 0 {
		return followLinks(path)
	}
	folder, name := filepath.Split(path)
	var err error
	if f.realFolders[folder] == "" {
		f.realFolders[folder], err = followLinks(cmp.Or(folder, "."))
	}
	return filepath.Join(f.realFolders[folder], name), err
}

func followLinks(path string) (string, error) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return "", err
	}
	return filepath.Abs(target)
}
