package syntax

import (
	"bytes"
	"embed"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed include
var include embed.FS

// Folders that are not on the disk. The first is searched before the system's,
// and the others after them.
const (
	overrideFolder = "<override>"
	builtinFolder  = "<builtin>"
	missingFolder  = "<missing>"
)

// standardHeaders are those for which standard.h stands in.
const standardHeaders = `ctype.h errno.h float.h inttypes.h iso646.h limits.h math.h stdalign.h stdarg.h stdbool.h stddef.h
	stdint.h stdio.h stdlib.h stdnoreturn.h string.h strings.h sys/types.h unistd.h wchar.h wctype.h`

func builtin(name string) string {
	text, _ := include.ReadFile("include/" + name)
	return string(text)
}

// headers is the file system of one translation unit.
type headers struct {
	config  *Config
	system  []string
	missing []string          // the headers that read as empty
	texts   map[string]string // of the user's files that were opened
	once    []string          // the files whose #pragma once has been met
}

func (h *headers) isSystem(name string) bool {
	return strings.HasPrefix(name, "<") || slices.ContainsFunc(h.system, func(folder string) bool {
		return strings.HasPrefix(filepath.ToSlash(name), filepath.ToSlash(folder)+"/")
	})
}

// Open implements [fs.FS], but takes any path.
func (h *headers) Open(name string) (fs.File, error) {
	folder, rest, _ := strings.Cut(name, "/")
	var text string
	switch {
	case folder == overrideFolder && rest == "assert.h":
		text = builtin(rest)
	case folder == builtinFolder && slices.Contains(strings.Fields(standardHeaders), rest):
		text = builtin("standard.h")
	case folder == missingFolder && slices.ContainsFunc(h.missing, func(header string) bool { return stub(header) == name }):
	case strings.HasPrefix(name, "<"):
		return nil, fs.ErrNotExist
	default:
		read := h.config.readFile
		if h.isSystem(name) {
			read = new(Config).readFile
		}
		content, err := read(filepath.FromSlash(name))
		if err != nil {
			return nil, err
		}
		if text = normalize(string(content)); !h.isSystem(name) {
			h.texts[filepath.FromSlash(name)] = text
		}
	}
	return header{bytes.NewReader([]byte(text))}, nil
}

// stubFolder is deep enough that a name which starts with "../" stays in missingFolder.
const stubFolder = missingFolder + "/1/2/3/4/5/6/7/8"

func stub(header string) string { return filepath.ToSlash(filepath.Join(stubFolder, header)) }

// A header is an open file. The library asks Stat only whether it is a folder.
type header struct{ *bytes.Reader }

func (h header) Stat() (fs.FileInfo, error) { return fs.Stat(include, "include/assert.h") }

func (header) Close() error { return nil }

// first reports whether a file's #pragma once is met for the first time.
func (h *headers) first(name string) bool {
	if slices.Contains(h.once, name) {
		return false
	}
	h.once = append(h.once, name)
	return true
}
