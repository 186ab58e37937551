package cache

import (
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// Lock claims the file until it is closed or the process ends. Windows keeps readers out of a locked range, so the
// range is one byte that no file reaches.
func Lock(file *os.File) error {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	at := &windows.Overlapped{OffsetHigh: math.MaxInt32}
	switch err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, at); err {
	case nil:
		return nil
	case windows.ERROR_LOCK_VIOLATION:
		return ErrLocked
	default:
		return fmt.Errorf("cannot lock the file: %w", err)
	}
}

// createTemporary creates a file that lasts only as long as it is open.
func createTemporary(name string) (*os.File, error) {
	return os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}
