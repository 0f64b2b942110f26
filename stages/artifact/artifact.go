// Package artifact stores the messages that stages exchange. Equal messages
// give equal bytes, and a file that is stale, damaged or of another kind is
// refused by name.
package artifact

import (
	"errors"
	"fmt"
	"hash/crc32"
	"os"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	pb "sparkcheck/proto"
)

// Version is the format version. It changes with the meaning of any schema.
const Version = 3

// versionField is where every artifact's schema has its version.
const versionField = 1

// maxNesting lets through the IR of the tallest tree that the parser accepts.
const maxNesting = 200_000

// The reasons for refusing an artifact.
var (
	ErrStale   = errors.New("stale artifact")
	ErrDamaged = errors.New("damaged artifact")
)

var (
	deterministic = proto.MarshalOptions{Deterministic: true}
	deep          = proto.UnmarshalOptions{RecursionLimit: maxNesting}
)

// Marshal returns the bare encoding of a message, for a store that does its own checking.
func Marshal(m proto.Message) ([]byte, error) { return deterministic.Marshal(m) }

// Unmarshal undoes Marshal.
func Unmarshal[M proto.Message](data []byte) (m M, err error) {
	m = m.ProtoReflect().Type().New().Interface().(M)
	return m, deep.Unmarshal(data, m)
}

// Encode returns the stored form of the messages.
func Encode[M proto.Message](messages ...M) ([]byte, error) {
	file := &pb.Artifact{Version: Version, Kind: kindOf[M]()}
	for _, m := range messages {
		data, err := deterministic.MarshalAppend(stamp(m), m)
		if err != nil {
			return nil, fmt.Errorf("encoding %s: %w", file.Kind, err)
		}
		file.Messages = append(file.Messages, data)
	}
	file.Checksum = proto.Uint32(checksum(file))
	return deterministic.Marshal(file)
}

// stamp returns the version field for a message that does not set its own.
func stamp(m proto.Message) []byte {
	r := m.ProtoReflect()
	if r.Has(r.Descriptor().Fields().ByNumber(versionField)) {
		return nil
	}
	return protowire.AppendVarint(protowire.AppendTag(nil, versionField, protowire.VarintType), Version)
}

func kindOf[M proto.Message]() string {
	var none M
	return string(none.ProtoReflect().Descriptor().FullName())
}

func checksum(file *pb.Artifact) uint32 {
	table := crc32.MakeTable(crc32.Castagnoli)
	sum := crc32.Checksum([]byte(file.Kind), table)
	for _, m := range file.Messages {
		sum = crc32.Update(sum, table, protowire.AppendVarint(nil, uint64(len(m))))
		sum = crc32.Update(sum, table, m)
	}
	return sum
}

// DecodeAny returns the messages of an artifact of whatever kind.
func DecodeAny(data []byte) ([]proto.Message, error) {
	file, err := open(data)
	if err != nil {
		return nil, err
	}
	kind, err := protoregistry.GlobalTypes.FindMessageByName(protoreflect.FullName(file.Kind))
	if err != nil {
		return nil, fmt.Errorf("%w: it holds the unknown kind %q", ErrStale, file.Kind)
	}
	return unpack[proto.Message](file, kind)
}

// Decode returns the messages of an artifact, which must be of kind M.
func Decode[M proto.Message](data []byte) ([]M, error) {
	file, err := open(data)
	if err != nil {
		return nil, err
	}
	if want := kindOf[M](); file.Kind != want {
		return nil, fmt.Errorf("it holds %s, where %s is needed", file.Kind, want)
	}
	var none M
	return unpack[M](file, none.ProtoReflect().Type())
}

func open(data []byte) (*pb.Artifact, error) {
	number, kind, n := protowire.ConsumeTag(data)
	if n < 0 || number != versionField || kind != protowire.VarintType {
		return nil, fmt.Errorf("%w: it does not start with a format version", ErrDamaged)
	}
	// The version is read first, because another version may lay out the rest differently.
	if version, n := protowire.ConsumeVarint(data[n:]); n > 0 && version != Version {
		return nil, fmt.Errorf("%w: it has format version %d, but this sparkcheck reads version %d", ErrStale, version, Version)
	}
	file := &pb.Artifact{}
	if err := proto.Unmarshal(data, file); err != nil || file.Checksum == nil {
		return nil, fmt.Errorf("%w: it is cut short or malformed", ErrDamaged)
	}
	if file.GetChecksum() != checksum(file) {
		return nil, fmt.Errorf("%w: its checksum does not match", ErrDamaged)
	}
	return file, nil
}

func unpack[M proto.Message](file *pb.Artifact, kind protoreflect.MessageType) ([]M, error) {
	messages := make([]M, len(file.Messages))
	for i, data := range file.Messages {
		messages[i] = kind.New().Interface().(M)
		if err := deep.Unmarshal(data, messages[i]); err != nil {
			return nil, fmt.Errorf("%w: a %s in it is malformed", ErrDamaged, file.Kind)
		}
	}
	return messages, nil
}

// Write stores the messages in a file.
func Write[M proto.Message](path string, messages ...M) error {
	data, err := Encode(messages...)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return WriteFile(path, data, 0o644)
}

// Read returns the messages of all the files, in order.
func Read[M proto.Message](paths ...string) ([]M, error) {
	var all []M
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		messages, err := Decode[M](data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		all = append(all, messages...)
	}
	return all, nil
}

// ReadOne returns the only message of a file.
func ReadOne[M proto.Message](path string) (M, error) {
	messages, err := Read[M](path)
	if err == nil && len(messages) == 1 {
		return messages[0], nil
	}
	if err == nil {
		err = fmt.Errorf("%s: it holds %d messages, where one is needed", path, len(messages))
	}
	var none M
	return none, err
}
