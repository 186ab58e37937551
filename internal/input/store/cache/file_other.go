//go:build !windows

package cache

import "os"

// createTemporary creates a file that lasts only as long as it is open.
func createTemporary(name string) (*os.File, error) {
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, err
	}
	return file, os.Remove(name)
}
