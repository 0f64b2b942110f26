package artifact

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
)

func sample(t testing.TB) []byte {
	data, err := Encode(&pb.Findings{Unit: "p", Findings: []*pb.Finding{{Rule: "R", Message: "m"}}}, &pb.Findings{Unit: "q"})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestRoundTripSetsTheVersion(t *testing.T) {
	got, err := Decode[*pb.Findings](sample(t))
	if err != nil || len(got) != 2 || !proto.Equal(got[1], &pb.Findings{Version: Version, Unit: "q"}) {
		t.Fatalf("got %v, %v", got, err)
	}
}

func TestEveryTruncationAndFlippedBitIsRefused(t *testing.T) {
	data := sample(t)
	for i := range data {
		if _, err := Decode[*pb.Findings](data[:i]); !errors.Is(err, ErrDamaged) {
			t.Errorf("cut to %d bytes: %v", i, err)
		}
		for bit := range 8 {
			changed := slices.Clone(data)
			changed[i] ^= 1 << bit
			if _, err := Decode[*pb.Findings](changed); err == nil {
				t.Errorf("bit %d of byte %d went unnoticed", bit, i)
			}
		}
	}
}

func TestRefusalsNameTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.flow")
	stale := sample(t)
	stale[1]++
	for want, data := range map[string][]byte{"format version": stale, "damaged": nil, "where sparkcheck.Unit is needed": sample(t)} {
		if err := WriteFile(path, data, 0o644); err != nil {
			t.Fatal(err)
		}
		if _, err := Read[*pb.Unit](path); err == nil || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want the path and %q", err, want)
		}
	}
}

func TestFailedWriteLeavesNothingBehind(t *testing.T) {
	folder := t.TempDir()
	if err := os.Mkdir(filepath.Join(folder, "taken"), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := WriteFile(filepath.Join(folder, "taken"), []byte("x"), 0o644); err == nil {
		t.Error("a folder was overwritten")
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestWriteFollowsLinks(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o644), os.Symlink(target, link), WriteFile(link, []byte("new"), 0o644)); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(target); string(got) != "new" {
		t.Errorf("the link's target holds %q", got)
	}
}

// The checksum is made to fit, or the fuzzer would never get past it.
func FuzzDecode(f *testing.F) {
	f.Add("sparkcheck.Findings", []byte("\x08\x01\x12\x01p"))
	f.Add("sparkcheck.Unit", sample(f))
	f.Fuzz(func(t *testing.T, kind string, message []byte) {
		file := &pb.Artifact{Version: Version, Kind: strings.ToValidUTF8(kind, ""), Messages: [][]byte{message}}
		file.Checksum = proto.Uint32(checksum(file))
		sealed, err := proto.Marshal(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, data := range [][]byte{message, sealed} {
			if _, err := DecodeAny(data); err != nil && !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrStale) {
				t.Errorf("a refusal without its reason: %v", err)
			}
		}
	})
}
