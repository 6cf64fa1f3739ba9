//go:build unix

package main

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/stretchr/testify/require"
)

// patience is only ever used up by a test that fails.
const patience = 2 * time.Minute

// A rig is a server on loopback, and a folder in which processes run.
type rig struct {
	*testing.T
	folder  string
	options server.Options
	server  *server.Server
}

func newRig(t *testing.T, options server.Options) *rig {
	t.Parallel()
	options.Host, options.Port = "127.0.0.1", server.RANDOM_PORT
	options.JetStream, options.StoreDir, options.NoSigs, options.NoLog = true, t.TempDir(), true, true
	r := &rig{T: t, folder: t.TempDir(), options: options}
	r.startServer()
	t.Cleanup(r.stopServer)
	return r
}

func (r *rig) startServer() {
	var err error
	r.server, err = server.NewServer(r.options.Clone())
	require.NoError(r, err)
	r.server.Start()
	require.True(r, r.server.ReadyForConnections(patience))
	r.options.Port = r.server.Addr().(*net.TCPAddr).Port
}

func (r *rig) stopServer() {
	r.server.Shutdown()
	r.server.WaitForShutdown()
}

func (r *rig) address() string { return fmt.Sprint("127.0.0.1:", r.options.Port) }

// stored returns the number of messages in a stream.
func (r *rig) stored(stream string) uint64 {
	info, err := r.server.Jsz(&server.JSzOptions{Accounts: true, Streams: true})
	require.NoError(r, err)
	for _, account := range info.AccountDetails {
		for _, s := range account.Streams {
			if s.Name == stream {
				return s.State.Msgs
			}
		}
	}
	return 0
}

func (r *rig) await(what string, condition func() bool) {
	r.Helper()
	for deadline := time.Now().Add(patience); !condition(); time.Sleep(5 * time.Millisecond) {
		require.True(r, time.Now().Before(deadline), "waited in vain for %s", what)
	}
}

func (r *rig) write(name, text string) string {
	require.NoError(r, os.WriteFile(filepath.Join(r.folder, name), []byte(text), 0o600))
	return name
}

type process struct {
	rig            *rig
	command        *exec.Cmd
	stdout, stderr *os.File
	ended          chan struct{}
}

// start runs a command of sooth-cluster against the server.
func (r *rig) start(command string, args ...string) *process {
	output := func() *os.File {
		file, err := os.CreateTemp(r.folder, "output")
		require.NoError(r, err)
		r.Cleanup(func() { require.NoError(r, file.Close()) })
		return file
	}
	args = append([]string{command, "--server", r.address(), "--ack-wait", "1s"}, args...)
	p := &process{r, exec.Command("sooth-cluster", args...), output(), output(), make(chan struct{})}
	p.command.Dir, p.command.Stdout, p.command.Stderr = r.folder, p.stdout, p.stderr
	require.NoError(r, p.command.Start())
	go func() {
		_ = p.command.Wait() // finish reads the status
		close(p.ended)
	}()
	r.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.command.Process.Kill() // it may have ended
	<-p.ended
}

func (p *process) read(file *os.File) string {
	text, err := os.ReadFile(file.Name())
	require.NoError(p.rig, err)
	return string(text)
}

func (p *process) log() string { return p.read(p.stderr) }

func (p *process) awaitLog(text string) {
	p.rig.Helper()
	p.rig.await(text, func() bool { return strings.Contains(p.log(), text) })
}

// finish returns what the process printed.
func (p *process) finish(status int) string {
	p.rig.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.rig.Fatalf("the process did not end:\n%s", p.log())
	}
	require.Equal(p.rig, status, p.command.ProcessState.ExitCode(), p.log())
	return p.read(p.stdout)
}
