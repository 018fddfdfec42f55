package process

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
)

var errTooMuch = errors.New("printed too much")

// A stream collects one output of a program through a pipe of its own. The
// pipes of os/exec would not do: they either wait for children that hold them
// open, or close after a fixed delay and lose output on a busy machine.
type stream struct {
	reader, writer *os.File
	data           []byte
	done           chan struct{}
}

// openStream starts to collect, and calls abort past limit bytes.
func openStream(limit int, abort context.CancelCauseFunc) (*stream, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	s := &stream{reader: reader, writer: writer, done: make(chan struct{})}
	go func() {
		defer close(s.done)
		// Output that is cut short lacks its end marker, which the caller reports.
		s.data, _ = io.ReadAll(io.LimitReader(reader, int64(limit)+1))
		if len(s.data) > limit {
			abort(fmt.Errorf("%w: more than %d bytes of output", errTooMuch, limit))
		}
	}()
	return s, nil
}

// drain returns all that was printed, or what there is when ctx ends. The
// program and its children must have ended.
func (s *stream) drain(ctx context.Context) string {
	_ = s.writer.Close() // Nothing was written through this end.
	select {
	case <-s.done:
	case <-ctx.Done():
	}
	s.close()
	return string(s.data)
}

// close releases the pipe. It may be called twice.
func (s *stream) close() {
	_, _ = s.writer.Close(), s.reader.Close()
	<-s.done
}
