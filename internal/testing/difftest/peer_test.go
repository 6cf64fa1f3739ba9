package difftest

import (
	"bufio"
	"context"
	"io"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// A peer is a z3 process. A nil peer answers unknown.
type peer struct {
	t       *testing.T
	process *exec.Cmd
	input   io.Writer
	output  *bufio.Reader
	queries int
}

const (
	peerTimeout = 5 * time.Second
	// z3 slows down as scopes come and go.
	queriesPerProcess = 500
	endOfReply        = "end-of-reply"
)

// hasRecentZ3 tells whether z3 is installed and reads the operators of SMT-LIB 2.7, which the
// generated scripts use.
var hasRecentZ3 = sync.OnceValue(func() bool {
	probe := exec.Command("z3", "-in", "-smt2")
	probe.Stdin = strings.NewReader("(simplify (ubv_to_int #x07))")
	reply, err := probe.Output()
	return err == nil && strings.TrimSpace(string(reply)) == "7"
})

// newPeer returns nil if z3 is missing or too old.
func newPeer(t *testing.T) *peer {
	if !hasRecentZ3() {
		return nil
	}
	p := &peer{t: t}
	t.Cleanup(p.stop)
	return p
}

func requirePeer(t *testing.T) *peer {
	p := newPeer(t)
	if p == nil {
		t.Skip("needs a z3 that reads SMT-LIB 2.7")
	}
	return p
}

func (p *peer) start() {
	p.process = exec.Command("z3", "-in", "-smt2", "-t:500")
	input, err := p.process.StdinPipe()
	require.NoError(p.t, err)
	output, err := p.process.StdoutPipe()
	require.NoError(p.t, err)
	require.NoError(p.t, p.process.Start())
	p.input, p.output = input, bufio.NewReader(output)
}

func (p *peer) stop() {
	if p.process != nil {
		_ = p.process.Process.Kill()
		_ = p.process.Wait()
		p.process = nil
	}
}

// ask runs commands in a scope of their own and returns the reply.
func (p *peer) ask(commands string) string { return p.send("(push 1)\n" + commands + "(pop 1)\n") }

// retractsSat reports whether a fresh z3 refutes the query or its own model of it. z3 may say sat
// wrongly where constant arrays have a finite index sort, and earlier queries bear on whether it does.
func (p *peer) retractsSat(query string) bool {
	z3 := exec.Command("z3", "-in", "-smt2", "-T:10", "model_validate=true")
	z3.Stdin = strings.NewReader("(push 1)\n" + query)
	reply, _ := z3.Output() // its status is 1 after an error
	return strings.TrimSpace(string(reply)) == "unsat" || strings.Contains(string(reply), "an invalid model was generated")
}

// askCVC5 is for what z3 leaves open. It answers unknown if cvc5 is missing, or cannot read the query.
func askCVC5(query string) string {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	cvc5 := exec.CommandContext(ctx, "cvc5", "--lang=smt2", "--force-logic=ALL", "--full-saturate-quant", "--tlimit-per=200")
	cvc5.Stdin = strings.NewReader(query)
	reply, err := cvc5.Output()
	if err != nil {
		return "unknown"
	}
	return strings.TrimSpace(string(reply))
}

// send returns "unknown" if z3 hangs or crashes.
func (p *peer) send(commands string) string {
	if p == nil {
		return "unknown"
	}
	if p.queries++; p.queries%queriesPerProcess == 0 {
		p.stop()
	}
	if p.process == nil {
		p.start()
	}
	process := p.process.Process
	defer time.AfterFunc(peerTimeout, func() { _ = process.Kill() }).Stop()
	_, err := io.WriteString(p.input, commands+`(echo "`+endOfReply+`")`+"\n")
	var reply strings.Builder
	for err == nil {
		var line string
		if line, err = p.output.ReadString('\n'); strings.Contains(line, endOfReply) {
			break
		}
		reply.WriteString(line)
	}
	text := strings.TrimSpace(reply.String())
	if err != nil || strings.Contains(text, "canceled") {
		p.stop()
		return "unknown"
	}
	require.NotContains(p.t, text, "(error", "z3 refuses\n%s", commands)
	return text
}
