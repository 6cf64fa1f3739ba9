package explain

import (
	"fmt"
	"io"
	"strings"
)

// The looks of nodes.
const (
	plainNode    = `fillcolor="white"`
	givenNode    = `fillcolor="#dbe9f6"`
	conflictNode = `fillcolor="#f8d0cc"`
	notableNode  = `fillcolor="#fdeeb3"`
	modelNode    = `fillcolor="#cfebc9"`
)

// graph builds the text of a directed graph.
type graph struct{ text strings.Builder }

func newGraph(caption, direction string) *graph {
	g := new(graph)
	g.line("digraph {")
	g.line(`graph [label=%s, labelloc=t, rankdir=%s, fontname="Helvetica", pad=0.2]`, quote(caption+"\n "), direction)
	g.line(`node [shape=box, style="rounded,filled", fontname="Helvetica", height=0.35, width=0.5]`)
	g.line(`edge [fontname="Helvetica", fontsize=10, arrowsize=0.7]`)
	return g
}

func (g *graph) line(format string, values ...any) { fmt.Fprintf(&g.text, format+"\n", values...) }

func (g *graph) node(id int, label, look string) {
	g.line("  %d [label=%s, %s]", id, quote(label), look)
}

func (g *graph) edge(from, to int, label string, attributes ...string) {
	g.line("  %d -> %d [%s]", from, to, strings.Join(append(attributes, "label="+quote(" "+label)), ", "))
}

func (g *graph) write(w io.Writer) error {
	_, err := io.WriteString(w, g.text.String()+"}\n")
	return err
}

// quote keeps text from being read as syntax, an escape or an entity.
func quote(text string) string {
	escapes := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`, "\r", " ", "\x00", " ")
	return `"` + escapes.Replace(strings.ToValidUTF8(text, "?")) + `"`
}
