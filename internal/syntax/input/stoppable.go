package input

import (
	"context"
	"io"
)

// Stoppable returns a reader that fails, with the cause, once ctx has ended.
func Stoppable(ctx context.Context, r io.Reader) io.Reader { return stoppable{ctx, r} }

type stoppable struct {
	ctx    context.Context //nolint:containedctx // Read has no parameter for it
	reader io.Reader
}

func (s stoppable) Read(p []byte) (int, error) {
	if err := context.Cause(s.ctx); err != nil {
		return 0, err
	}
	return s.reader.Read(p)
}
