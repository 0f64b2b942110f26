package pipeline

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
	"sparkcheck/stages/proof"
)

// A stage is a pure function, so its result can be remembered under a digest of
// its inputs. An outline depends on the text of its file; sema on the syntax of a
// unit and of what it can see; effects on the skeletons; and flow analysis and
// proof on the IR and the slice. So a change stops at the first stage that it
// leaves alone, and what no stage needs is neither parsed nor decoded.

// memory holds the results of stages. The zero value holds none, and computes no digest.
type memory struct {
	store   proof.Cache
	monitor *Monitor
	sparing bool // see LargeProgram
}

func memoryFor(sources []*Source, o Options) memory {
	m := memory{monitor: o.Monitor, sparing: Size(sources) >= LargeProgram}
	if o.isRepeatable() {
		m.store = o.Results
	}
	return m
}

// remembered returns the result of a stage on the inputs.
func remembered[M proto.Message](m memory, stage string, inputs []any, compute func() (M, error)) (M, error) {
	if m.store == nil {
		return compute()
	}
	key := keyOf(stage, inputs)
	if data, ok := m.store.Get(key); ok {
		if stored, err := artifact.Unmarshal[M](data); err == nil {
			m.monitor.NoteReuse(stage)
			return stored, nil
		}
	}
	result, err := compute()
	if findings, _ := any(result).(*pb.Findings); err != nil || slices.ContainsFunc(findings.GetFindings(), (*pb.Finding).GetTransient) {
		return result, err
	}
	data, err := artifact.Marshal(result)
	if err == nil {
		m.store.Put(key, data)
	}
	return result, err
}

// keyOf returns a digest of values, each of which must print as its whole value.
func keyOf(values ...any) string { return digestOf(appendValues(nil, values)) }

// appendValues gives strings, which are most of a key, their length in place of quotes.
func appendValues[T any](text []byte, values []T) []byte {
	text = append(text, '[')
	for _, value := range values {
		switch v := any(value).(type) {
		case string:
			text = append(binary.AppendUvarint(append(text, '"'), uint64(len(v))), v...)
		case []string:
			text = appendValues(text, v)
		case []any:
			text = appendValues(text, v)
		default:
			text = fmt.Appendf(text, "(%#v)", v)
		}
	}
	return append(text, ']')
}

func digestOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func (m memory) digest(data []byte) string {
	if m.store == nil {
		return ""
	}
	return digestOf(data)
}

// held is a message, or its encoding, or both.
type held[M proto.Message] struct {
	value M
	data  []byte
}

// hold encodes a message if it is to be remembered, or to spare memory.
func hold[M proto.Message](m memory, message M) (h held[M], err error) {
	if !m.sparing {
		h.value = message
	}
	if m.sparing || m.store != nil {
		h.data, err = artifact.Marshal(message)
	}
	return h, err
}

// get does not keep what it decodes.
func (h held[M]) get() M {
	if h.data == nil || h.value.ProtoReflect().IsValid() {
		return h.value
	}
	message, err := artifact.Unmarshal[M](h.data)
	if err != nil {
		panic(err) // this build encoded it
	}
	return message
}
