//go:build unix && !aix

package cache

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

// createTemporary creates a file that lasts only as long as it is open.
func createTemporary(name string) (*os.File, error) {
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, err
	}
	return file, os.Remove(name)
}
