//go:build !windows && (!unix || aix)

package cache

import (
	"errors"
	"os"
)

var errUnsupported = errors.New("a cache is not supported on this system")

// Lock always fails here.
func Lock(*os.File) error { return errUnsupported }

func createTemporary(string) (*os.File, error) { return nil, errUnsupported }
