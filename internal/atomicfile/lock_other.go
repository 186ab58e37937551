//go:build !windows && (!unix || aix)

package atomicfile

import (
	"errors"
	"os"
)

// Lock always fails here.
func Lock(*os.File) error { return errors.New("files cannot be locked on this system") }
