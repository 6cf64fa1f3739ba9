package manual

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A page is a Markdown file, with its path from the root of the module.
type page struct{ path, text string }

// A block is fenced code.
type block struct{ language, text string }

var (
	fence   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	link    = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notWord = regexp.MustCompile(`[^\w -]`)
)

func root(t *testing.T) string {
	path, err := filepath.Abs("../../..")
	require.NoError(t, err)
	return path
}

func readPage(t *testing.T, path string) page {
	text, err := os.ReadFile(filepath.Join(root(t), path))
	require.NoError(t, err)
	return page{path, strings.ReplaceAll(string(text), "\r\n", "\n")}
}

func readPages(t *testing.T) []page {
	paths, err := filepath.Glob(filepath.Join(root(t), "docs", "*.md"))
	require.NoError(t, err)
	pages := []page{readPage(t, "README.md")}
	for _, path := range paths {
		pages = append(pages, readPage(t, "docs/"+filepath.Base(path)))
	}
	return pages
}

func (p page) name() string { return strings.TrimSuffix(filepath.Base(p.path), ".md") }

func (p page) prose() string { return fence.ReplaceAllString(p.text, "") }

func (p page) blocks() (blocks []block) {
	for _, match := range fence.FindAllStringSubmatch(p.text, -1) {
		b := block{match[1], match[2]}
		if strings.HasPrefix(b.text, "$ ") {
			b.language = "console"
		}
		blocks = append(blocks, b)
	}
	return blocks
}

func (p page) anchors() (anchors []string) {
	for _, match := range heading.FindAllStringSubmatch(p.prose(), -1) {
		anchors = append(anchors, strings.ReplaceAll(notWord.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func TestLinks(t *testing.T) {
	pages := readPages(t)
	for _, p := range pages {
		for _, match := range link.FindAllStringSubmatch(p.prose(), -1) {
			target := p
			if match[1] != "" {
				target = readPage(t, filepath.Join(filepath.Dir(p.path), match[1]))
			}
			if match[2] != "" {
				require.Contains(t, target.anchors(), match[2], "%s links to %s", p.path, match[0])
			}
		}
	}
	for _, p := range pages[1:] {
		require.Contains(t, pages[0].text, "("+p.path+")", "the README lists every page")
	}
}
