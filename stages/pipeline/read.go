package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"unicode/utf8"

	"sparkcheck/frontend/source"
	"sparkcheck/stages/report"
)

// reader names files from the working folder, which it asks for only once.
type reader struct {
	here string
}

func newReader() reader {
	here, _ := os.Getwd() // without it, a name stays as it is given
	return reader{here}
}

// ReadSource reads one file. Of one that is too large, it reads just enough for the parser to refuse it.
func ReadSource(path string) (*Source, error) { return newReader().read(path) }

func (r reader) read(path string) (*Source, error) {
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // a pipe would wait for a writer
	if err != nil {
		return nil, unreadable(path, err)
	}
	content, err := contentOf(file)
	if err = cmp.Or(err, file.Close()); err != nil {
		return nil, unreadable(path, err)
	}
	return &Source{Name: r.displayName(path), Content: content}, nil
}

func contentOf(file *os.File) ([]byte, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	content := make([]byte, min(info.Size(), source.MaxSize+1))
	_, err = io.ReadFull(file, content)
	return content, err
}

// ReadBaseline reads a baseline file.
func ReadBaseline(path string) (*report.Baseline, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return report.ParseBaseline(newReader().displayName(path), content)
}

// displayName keeps the working folder out of reports, so that they are the same in any checkout.
func (r reader) displayName(path string) string {
	if filepath.IsAbs(path) {
		if relative, err := filepath.Rel(r.here, path); err == nil && filepath.IsLocal(relative) {
			path = relative
		}
	}
	if path = filepath.ToSlash(filepath.Clean(path)); !utf8.ValidString(path) {
		return strings.Trim(strconv.Quote(path), `"`) // a report is in UTF-8
	}
	return path
}

func unreadable(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}
