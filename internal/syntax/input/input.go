// Package input turns files as people have them into plain UTF-8 text.
//
// Compression and encoding are told by content. No more is read to tell them
// than any first command has, so a client on a pipe is never kept waiting.
package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	headSize  = 512
	maxLayers = 4 // of compression and encoding
)

// Text reads decoded input.
type Text struct{ *bufio.Reader }

// Decode undoes gzip, bzip2, xz and zstd compression and UTF-16 and UTF-32
// encoding, and drops a byte-order mark.
func Decode(r io.Reader) (Text, error) {
	for range maxLayers {
		text := Text{bufio.NewReaderSize(r, headSize)}
		head, err := text.peek(2)
		if err == nil && len(head) > 1 && (string(head[:2]) == "\xff\xfe" || string(head[:2]) == "\x00\x00") {
			head, err = text.peek(4) // it may be UTF-32
		}
		if err != nil {
			return Text{}, err
		}
		if r, err = unwrap(head, text); err != nil {
			return Text{}, err
		}
		if r == nil {
			return text, text.dropMark()
		}
	}
	return Text{}, errors.New("too many layers of compression")
}

// peek waits for least bytes, or the end, and returns all that have come.
func (t Text) peek(least int) ([]byte, error) {
	if _, err := t.Peek(least); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return t.Peek(t.Buffered())
}

// unwrap returns a reader of the next layer, or nil if there is none.
func unwrap(head []byte, r io.Reader) (io.Reader, error) {
	begins := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case len(head) < 2:
		return nil, nil
	case begins("\x1f\x8b"):
		inner, err := gzip.NewReader(r)
		return labelled{"gzip", inner}, label("gzip", err)
	case begins("BZ"):
		return labelled{"bzip2", bzip2.NewReader(r)}, nil
	case begins("\xfd7"):
		inner, err := xz.NewReader(&xzSource{reader: r})
		return labelled{"xz", inner}, label("xz", err)
	case begins("\x28\xb5"), begins("\x50\x2a\x4d\x18"): // pzstd starts with a frame to skip
		inner, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1))
		return labelled{"zstd", inner}, label("zstd", err)
	case begins("PK\x03\x04"):
		return nil, errors.New("this is a zip archive; unpack it first")
	case begins("\xff\xfe\x00\x00"), begins("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM).NewDecoder().Reader(r), nil
	case begins("\xff\xfe"), begins("\xfe\xff"), head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(r), nil
	case head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r), nil
	case bytes.IndexByte(head[:min(len(head), 16)], 0) >= 0:
		return nil, errors.New("this is a binary file, expected text")
	}
	return nil, nil
}

func (t Text) dropMark() error {
	const mark = "\uFEFF"
	if head, err := t.peek(1); err != nil || len(head) == 0 || head[0] != mark[0] {
		return err
	}
	head, err := t.peek(len(mark))
	if bytes.HasPrefix(head, []byte(mark)) {
		_, err = t.Discard(len(mark))
	}
	return err
}

// Head returns the start of the text without leading white space, and consumes
// nothing. It waits for one byte of it, and returns as many as have come.
func (t Text) Head() ([]byte, error) {
	for least := 1; ; {
		head, err := t.peek(least)
		if rest := bytes.TrimLeft(head, " \t\r\n"); len(rest) > 0 || len(head) < least || len(head) == headSize {
			return rest, err
		}
		least = len(head) + 1
	}
}

// labelled says which decompressor an error is from.
type labelled struct {
	format string
	reader io.Reader
}

func (l labelled) Read(p []byte) (int, error) {
	n, err := l.reader.Read(p)
	if err == io.EOF {
		return n, io.EOF
	}
	return n, label(l.format, err)
}

func label(format string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("damaged %s data: %v", format, err) //nolint:errorlint // an early EOF must not pass for the end
}

// An xzSource fails unless it ends with a stream's footer. The decompressor
// takes a file that is cut between two blocks for complete.
type xzSource struct {
	reader io.Reader
	last   [2]byte // but for zeros, which may pad a stream
}

func (x *xzSource) Read(p []byte) (int, error) {
	n, err := x.reader.Read(p)
	for _, c := range p[:n] {
		if c != 0 {
			x.last = [2]byte{x.last[1], c}
		}
	}
	if errors.Is(err, io.EOF) && string(x.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
