package interp

import (
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// Functions of the library that have no model, and yet need not end a run.
const (
	// The writers change nothing that the program reads. They are no events, since there are many ways to write the same text.
	writers = `printf fprintf vprintf vfprintf puts fputs putchar fputc putc fwrite write perror syslog`
	// These are events that change nothing either, and may give 0 whatever they are asked.
	unnoticed = `fflush clearerr fclose close fsync unlink remove sleep usleep srand srandom closedir
		pthread_mutex_lock pthread_mutex_unlock pthread_rwlock_rdlock pthread_rwlock_wrlock pthread_rwlock_unlock
		pthread_spin_lock pthread_spin_unlock pthread_cond_signal pthread_cond_broadcast sem_post flockfile funlockfile`
	// These are events after which a run cannot go on.
	systemCalls = `open openat creat fopen lseek dup dup2 pipe ftruncate rename mkdir rmdir chdir chmod fchmod chown fchown umask
		fork kill raise system setuid seteuid setgid setegid socket bind listen accept connect shutdown mmap munmap mprotect`
)

func isAmong(names, name string) bool { return slices.Contains(strings.Fields(names), name) }

// callLibrary calls a function of the library that has no body. It gives only a result that the real one may give.
func (m *machine) callLibrary(f *ir.Func, e *ir.Expr, list []*ir.Expr, args []Value, used bool) []Value {
	isInvalid := len(args) > 0 && args[0].target == nil && args[0].Bits < 0 // as a descriptor
	switch {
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
	case isAmong(writers, f.Name) && !used:
		m.run.wrote = true
		return nil
	case isAmong(unnoticed, f.Name) && (!used || !isInvalid):
		m.event(f, e, f.Name, list, args)
		return make([]Value, len(e.Type.Cells()))
	case isAmong(systemCalls, f.Name):
		m.event(f, e, f.Name, list, args)
	}
	m.stop(Abandoned, e.Pos, "the library's "+f.Name+" has no model")
	return nil
}
