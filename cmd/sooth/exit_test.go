//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

// A file system with no unnamed files makes Sooth use a temporary name.
func TestTemporaryFileGoesAtASignal(t *testing.T) {
	const variable = "SOOTH_TEST_TEMPORARY"
	if path := os.Getenv(variable); path != "" {
		require.NoError(t, (&wholeFile{temporary: path}).createTemporary())
		for {
			fmt.Println("made")
		}
	}
	self, err := os.Executable()
	require.NoError(t, err)
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT, syscall.SIGPIPE} {
		path := filepath.Join(t.TempDir(), "p.part")
		child := exec.Command(self, "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), variable+"="+path)
		output, err := child.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, child.Start())
		_, err = bufio.NewReader(output).ReadString('\n')
		require.NoError(t, err)
		require.FileExists(t, path)
		if signal == syscall.SIGPIPE {
			require.NoError(t, output.Close())
		} else {
			require.NoError(t, child.Process.Signal(signal))
		}
		require.Error(t, child.Wait())
		require.Equal(t, 128+int(signal), child.ProcessState.ExitCode())
		require.NoFileExists(t, path)
	}
}
