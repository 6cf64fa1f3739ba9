//go:build unix

package main

import (
	"os/exec"
	"syscall"
)

// killWithChildren makes a time-out end the solver behind a wrapper script too.
func killWithChildren(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
