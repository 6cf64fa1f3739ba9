package input_test

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sooth-smt/sooth/internal/syntax/input"
)

const (
	plain   = "(echo \"é€\")\n"
	inBzip2 = "425a6839314159265359c61cd7570000025155001050600a40900000240800100020003100000846d47941e81780d22b8dfcbb177245385090c61cd757"
)

func compressed[W io.WriteCloser](t testing.TB, data []byte, open func(io.Writer) (W, error)) []byte {
	var packed bytes.Buffer
	w, err := open(&packed)
	require.NoError(t, err)
	_, err = w.Write(data)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

func forms(t testing.TB) map[string][]byte {
	encoded := func(e encoding.Encoding) []byte {
		data, err := e.NewEncoder().Bytes([]byte(plain))
		require.NoError(t, err)
		return data
	}
	bzip2, err := hex.DecodeString(inBzip2)
	require.NoError(t, err)
	openGzip := func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriter(w), nil }
	windows := encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))
	return map[string][]byte{
		"plain":          []byte(plain),
		"UTF-8 marked":   encoded(unicode.UTF8BOM),
		"UTF-16 marked":  windows,
		"UTF-16BE mark":  encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE":       encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE":       encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32LE":       encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"UTF-32BE":       encoded(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
		"gzip":           compressed(t, []byte(plain), openGzip),
		"gzip of UTF-16": compressed(t, windows, openGzip),
		"bzip2":          bzip2,
		"xz":             compressed(t, []byte(plain), xz.NewWriter),
		"zstd":           compressed(t, []byte(plain), func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w) }),
	}
}

func decode(r io.Reader) (string, error) {
	text, err := input.Decode(r)
	if err != nil {
		return "", err
	}
	all, err := io.ReadAll(io.LimitReader(text, 1<<20))
	return string(all), err
}

func TestEveryFormGivesTheSameText(t *testing.T) {
	for name, data := range forms(t) {
		for _, r := range []io.Reader{bytes.NewReader(data), iotest.OneByteReader(bytes.NewReader(data))} {
			text, err := decode(r)
			require.NoError(t, err, name)
			require.Equal(t, plain, text, name)
		}
	}
}

// A file cut short must not pass for a shorter script.
func TestTruncationIsAnError(t *testing.T) {
	all := forms(t)
	for _, name := range []string{"gzip", "bzip2", "xz", "zstd"} {
		for length := 2; length < len(all[name]); length++ {
			_, err := decode(bytes.NewReader(all[name][:length]))
			require.ErrorContains(t, err, "damaged "+name, length)
		}
	}
}

func TestHeadWaitsForNoMoreThanItNeeds(t *testing.T) {
	text, err := input.Decode(io.MultiReader(strings.NewReader("\n "), strings.NewReader("\np c"), iotest.ErrReader(io.ErrNoProgress)))
	require.NoError(t, err)
	head, err := text.Head()
	require.NoError(t, err)
	require.Equal(t, "p c", string(head))
}

func FuzzDecode(f *testing.F) {
	for _, data := range forms(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := decode(bytes.NewReader(data))
		if bytes.HasPrefix(data, []byte("(a")) && !bytes.Contains(data, []byte{0}) {
			require.NoError(t, err)
			require.Equal(t, string(data), text)
		}
	})
}
