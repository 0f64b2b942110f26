package artifact

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	temporaryNames = ".sparkcheck-*"
	bufferSize     = 16 << 10
)

// WriteFile replaces a file in one step, so that a reader or a crash sees the
// old content or the new, never a part. It makes the folder if need be.
func WriteFile(path string, data []byte, mode fs.FileMode) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		// Renaming would replace the device or pipe itself.
		return os.WriteFile(path, data, mode)
	}
	if err := Replace(path, mode, data); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

// Replace is WriteFile for a path that is no link or device, and for data in pieces.
func Replace(path string, mode fs.FileMode, pieces ...[]byte) error {
	folder := filepath.Dir(path)
	temporary, err := os.CreateTemp(folder, temporaryNames)
	if err != nil {
		if err = os.MkdirAll(folder, 0o755); err == nil {
			temporary, err = os.CreateTemp(folder, temporaryNames)
		}
	}
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(temporary, bufferSize)
	for _, piece := range pieces {
		_, _ = buffered.Write(piece) // Flush has the error
	}
	if err = errors.Join(buffered.Flush(), temporary.Chmod(mode), temporary.Close()); err == nil {
		err = os.Rename(temporary.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temporary.Name()) // the first error says more
	}
	return err
}

// cause leaves out the name of the temporary file, which means nothing to the user.
func cause(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		return path.Err
	}
	return err
}
