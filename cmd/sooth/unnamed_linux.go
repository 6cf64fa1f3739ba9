package main

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// createUnnamed opens a file in dir that goes with the process, however that
// ends. The label is for messages. Not every file system can.
func createUnnamed(dir, label string) (file *os.File, ok bool) {
	fd, err := unix.Open(dir, unix.O_WRONLY|unix.O_TMPFILE|unix.O_CLOEXEC, 0o666)
	if err != nil {
		return nil, false
	}
	if file = os.NewFile(uintptr(fd), label); !exists(pathOf(file)) {
		_ = file.Close() // nothing was written
		return nil, false
	}
	return file, true
}

func pathOf(file *os.File) string { return fmt.Sprint("/proc/self/fd/", file.Fd()) }

// link gives a name to a file that has none.
func link(file *os.File, path string) error {
	return unix.Linkat(unix.AT_FDCWD, pathOf(file), unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
}
