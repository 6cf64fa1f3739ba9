//go:build amd64 || arm64

package hugepage

import "syscall"

// isTurnedOff has to ask, since MADV_COLLAPSE overrides the system's setting.
func isTurnedOff() bool {
	const settings = "/sys/kernel/mm/transparent_hugepage/"
	godebug, _ := syscall.Getenv("GODEBUG")
	return disablesTHP(godebug) || saysNever(settings+"enabled") || saysNever(settings+"hugepages-2048kB/enabled")
}

// disablesTHP reads a list such as "a=1,disablethp=1", in which the last setting counts.
func disablesTHP(godebug string) bool {
	const name = ",disablethp="
	list := "," + godebug + ","
	at := lastIndex(list, name)
	return at >= 0 && list[at+len(name)] != '0' && list[at+len(name)] != ','
}

func saysNever(path string) bool {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	var text [64]byte
	n, _ := syscall.Read(fd, text[:])
	_ = syscall.Close(fd) // it was only read
	return lastIndex(string(text[:max(n, 0)]), "[never]") >= 0
}

// lastIndex spares the import of strings, which would be initialised first.
func lastIndex(text, part string) int {
	at := len(text) - len(part)
	for at >= 0 && text[at:at+len(part)] != part {
		at--
	}
	return at
}
