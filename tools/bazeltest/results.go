package bazeltest

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// Spawn is an action that was not up to date.
type Spawn struct {
	Mnemonic      string
	ListedOutputs []string
	Runner        string
}

// ReadLog reads the file of --execution_log_json_file.
func ReadLog(name string) (spawns []Spawn, err error) {
	content, err := os.ReadFile(name)
	for decoder := json.NewDecoder(bytes.NewReader(content)); err == nil && decoder.More(); {
		spawns = append(spawns, Spawn{})
		err = decoder.Decode(&spawns[len(spawns)-1])
	}
	return spawns, err
}

// Artifacts returns the content of every output of the rules in a workspace, by path.
func Artifacts(workspace string) (map[string]string, error) {
	outputs, found := os.DirFS(filepath.Join(workspace, "bazel-bin")), map[string]string{}
	return found, fs.WalkDir(outputs, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !strings.Contains(name, ".spark/") || path.Ext(name) == ".params" {
			return err
		}
		content, err := fs.ReadFile(outputs, name)
		found[name] = string(content)
		return err
	})
}
