package action

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"google.golang.org/protobuf/encoding/protodelim"

	pb "sparkcheck/proto"
)

// Serve answers the requests of Bazel's persistent worker protocol until they end.
func (r *Runner) Serve(ctx context.Context, requests io.Reader, responses io.Writer) error {
	reader := bufio.NewReader(requests)
	for ctx.Err() == nil {
		work := &pb.WorkRequest{}
		// A request lists every input, and a whole program has many.
		if err := (protodelim.UnmarshalOptions{MaxSize: 1 << 30}).UnmarshalFrom(reader, work); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("reading a work request: %w", err)
		}
		if _, err := protodelim.MarshalTo(responses, r.answer(ctx, work)); err != nil {
			return fmt.Errorf("writing a work response: %w", err)
		}
	}
	return ctx.Err()
}

func (r *Runner) answer(ctx context.Context, work *pb.WorkRequest) *pb.WorkResponse {
	digests := make(map[string][]byte, len(work.GetInputs()))
	for _, input := range work.GetInputs() {
		digests[input.GetPath()] = input.GetDigest()
	}
	var output strings.Builder
	complaint, status := Explain(r.run(ctx, work.GetArguments(), digests, &output))
	return &pb.WorkResponse{
		RequestId: work.GetRequestId(),
		ExitCode:  int32(status),
		Output:    strings.ToValidUTF8(output.String()+complaint, "\uFFFD"),
	}
}
