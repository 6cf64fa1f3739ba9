//go:build !linux || !(amd64 || arm64)

package hugepage

// Extend does nothing on this platform.
func Extend() {}
