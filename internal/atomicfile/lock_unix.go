//go:build unix && !aix

package atomicfile

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// Lock claims the file until it is closed or the process ends.
func Lock(file *os.File) error {
	switch err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); err {
	case nil:
		return nil
	case unix.EWOULDBLOCK:
		return ErrLocked
	default:
		return fmt.Errorf("cannot lock the file: %w", err)
	}
}
