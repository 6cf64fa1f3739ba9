package interp

import (
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// An effect is what the interpreter knows of a function of the library that has no model.
type effect uint8

const (
	unknownEffect effect = iota
	// A writer changes nothing that the program reads. It is no event, since there are many ways to write the same text.
	writer
	// An unnoticed event changes nothing either, and may give 0 whatever it is asked.
	unnoticed
	// A system call is an event after which a run cannot go on.
	systemCall
)

func effectOf(name string) effect {
	switch name {
	case "printf", "fprintf", "vprintf", "vfprintf", "puts", "fputs", "putchar", "fputc", "putc", "fwrite", "write", "perror",
		"syslog":
		return writer
	case "fflush", "clearerr", "fclose", "close", "fsync", "unlink", "remove", "sleep", "usleep", "srand", "srandom",
		"closedir", "pthread_mutex_lock", "pthread_mutex_unlock", "pthread_rwlock_rdlock", "pthread_rwlock_wrlock",
		"pthread_rwlock_unlock", "pthread_spin_lock", "pthread_spin_unlock", "pthread_cond_signal", "pthread_cond_broadcast",
		"sem_post", "flockfile", "funlockfile":
		return unnoticed
	case "open", "openat", "creat", "fopen", "lseek", "dup", "dup2", "pipe", "ftruncate", "rename", "mkdir", "rmdir", "chdir",
		"chmod", "fchmod", "chown", "fchown", "umask", "fork", "kill", "raise", "system", "setuid", "seteuid", "setgid",
		"setegid", "socket", "bind", "listen", "accept", "connect", "shutdown", "mmap", "munmap", "mprotect":
		return systemCall
	}
	return unknownEffect
}

// callLibrary calls a function of the library that has no body. It gives only a result that the real one may give.
func (m *machine) callLibrary(f *ir.Func, e *ir.Expr, list []*ir.Expr, args []Value, used bool) []Value {
	isInvalid := len(args) > 0 && args[0].target == nil && args[0].Bits < 0 // as a descriptor
	switch effect := effectOf(f.Name); {
	case f.Is(ir.Malloc):
		return []Value{m.allocate(e, args[0].Bits)}
	case f.Is(ir.Free):
		m.release(e, args[0])
		return nil
	case f.Is(ir.Realloc):
		return []Value{m.reallocate(e, args[0], args[1].Bits)}
	case strings.HasPrefix(f.Name, ir.TrueOf): // musl gives 1, and glibc a high bit
		if m.run.Skewed = true; m.setup.Skew != 0 {
			return []Value{{Bits: 1 << (10 + m.setup.Skew)}}
		}
		return []Value{{Bits: 1}}
	case effect == writer && !used:
		m.run.wrote = true
		return nil
	case effect == unnoticed && (!used || !isInvalid):
		m.event(f, e, f.Name, list, args)
		return make([]Value, len(e.Type.Cells()))
	case effect == systemCall:
		m.event(f, e, f.Name, list, args)
	}
	m.stop(Abandoned, e.Pos, "the library's "+f.Name+" has no model")
	return nil
}
