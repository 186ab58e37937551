package cache

import (
	"os"

	"golang.org/x/sys/windows"
)

// createTemporary creates a file that lasts only as long as it is open.
func createTemporary(name string) (*os.File, error) {
	return os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}
