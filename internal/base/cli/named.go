package cli

import (
	"bytes"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// Named returns a writer that begins each line with the name of a file. A name
// that could pass for more than one line is quoted.
func Named(w io.Writer, name string) io.Writer {
	if strings.ContainsFunc(name, unicode.IsControl) {
		name = strconv.Quote(name)
	}
	return &namedWriter{w: w, label: name + ": "}
}

type namedWriter struct {
	w       io.Writer
	label   string
	midLine bool
	buffer  []byte
}

func (n *namedWriter) Write(text []byte) (int, error) {
	if len(text) == 0 {
		return 0, nil
	}
	n.buffer = n.buffer[:0]
	for line := range bytes.Lines(text) {
		if !n.midLine {
			n.buffer = append(n.buffer, n.label...)
		}
		n.buffer, n.midLine = append(n.buffer, line...), line[len(line)-1] != '\n'
	}
	if _, err := n.w.Write(n.buffer); err != nil {
		return 0, err
	}
	return len(text), nil
}
