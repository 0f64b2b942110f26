package workspace

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// origin says where Bazel gets the rules, in the words of each kind of workspace file.
type origin struct {
	repository string // for WORKSPACE
	override   string // for MODULE.bazel
}

// archiveFolder is the one folder at the top of a release archive.
const archiveFolder = "sparkcheck"

func locate(ctx context.Context, where string) (origin, error) {
	isURL := strings.Contains(where, "://")
	isArchive := strings.HasSuffix(where, ".tar.gz") || strings.HasSuffix(where, ".tgz")
	switch {
	case isArchive && strings.HasPrefix(where, "file://"):
		address, err := url.Parse(where)
		if err != nil {
			return origin{}, err
		}
		return localArchive(filepath.FromSlash(address.Path))
	case isArchive && isURL:
		return archive(where, nil), nil
	case isArchive:
		return localArchive(where)
	case isURL || strings.HasPrefix(where, "git@"):
		return gitRepository(ctx, where)
	case isBareRepository(where):
		address, err := fileURL(where)
		if err != nil {
			return origin{}, err
		}
		return gitRepository(ctx, address)
	}
	return folder(where)
}

func isBareRepository(path string) bool {
	_, err1 := os.Stat(filepath.Join(path, "HEAD"))
	_, err2 := os.Stat(filepath.Join(path, "objects"))
	return errors.Join(err1, err2) == nil
}

func fileURL(path string) (string, error) {
	path, err := filepath.Abs(path)
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String(), err
}

func folder(path string) (origin, error) {
	if _, err := os.Stat(filepath.Join(path, "aspects", "defs.bzl")); err != nil {
		return origin{}, fmt.Errorf("%s does not hold the rules of sparkcheck: it has no aspects/defs.bzl", path)
	}
	// A relative path stays so, and the workspace can move together with the rules.
	path = filepath.ToSlash(filepath.Clean(path))
	return origin{
		repository: fmt.Sprintf("local_repository(name = \"sparkcheck\", path = %q)", path),
		override:   fmt.Sprintf("local_path_override(module_name = \"sparkcheck\", path = %q)", path),
	}, nil
}

func localArchive(path string) (origin, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return origin{}, err
	}
	if err := checkRelease(content); err != nil {
		return origin{}, fmt.Errorf("%s is not a release archive of sparkcheck, as 'make dist' builds: %w", path, err)
	}
	address, err := fileURL(path)
	digest := sha256.Sum256(content)
	return archive(address, digest[:]), err
}

// checkRelease reads all of an archive, so that one that is cut short is refused before its digest is pinned.
func checkRelease(content []byte) error {
	unzipped, err := gzip.NewReader(bytes.NewReader(content))
	if err != nil {
		return err
	}
	missing := []string{archiveFolder + "/aspects/defs.bzl", archiveFolder + "/prebuilt/sparkcheck"}
	for entries := tar.NewReader(unzipped); ; {
		entry, err := entries.Next()
		switch {
		case errors.Is(err, io.EOF) && len(missing) > 0:
			return fmt.Errorf("it has no %s", missing[0])
		case errors.Is(err, io.EOF):
			_, err = io.Copy(io.Discard, unzipped)
			return err
		case err != nil:
			return err
		}
		missing = slices.DeleteFunc(missing, func(name string) bool { return name == entry.Name })
	}
}

func archive(address string, digest []byte) origin {
	common := fmt.Sprintf("urls = [%q], strip_prefix = %q", address, archiveFolder)
	hash, integrity := "", ""
	if digest != nil {
		hash = fmt.Sprintf(", sha256 = %q", hex.EncodeToString(digest))
		integrity = fmt.Sprintf(", integrity = %q", "sha256-"+base64.StdEncoding.EncodeToString(digest))
	}
	return origin{
		repository: "load(\"@bazel_tools//tools/build_defs/repo:http.bzl\", \"http_archive\")\n" +
			"http_archive(name = \"sparkcheck\", " + common + hash + ")",
		override: "archive_override(module_name = \"sparkcheck\", " + common + integrity + ")",
	}
}

// gitRepository pins the commit that the repository's HEAD names now.
func gitRepository(ctx context.Context, address string) (origin, error) {
	var complaint strings.Builder
	git := exec.CommandContext(ctx, "git", "ls-remote", "--exit-code", "--", address, "HEAD")
	git.Stderr = &complaint
	listing, err := git.Output()
	if err != nil {
		return origin{}, fmt.Errorf("git cannot read the HEAD of %s: %w\n%s", address, err, strings.TrimSpace(complaint.String()))
	}
	commit, _, _ := strings.Cut(string(listing), "\t")
	common := fmt.Sprintf("remote = %q, commit = %q", address, commit)
	return origin{
		repository: "load(\"@bazel_tools//tools/build_defs/repo:git.bzl\", \"git_repository\")\n" +
			"git_repository(name = \"sparkcheck\", " + common + ")",
		override: "git_override(module_name = \"sparkcheck\", " + common + ")",
	}, nil
}
