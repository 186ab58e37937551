//go:build !unix && !windows

package browser

import (
	"errors"
	"os"
	"os/exec"
)

func browserCommand(string, string, []string, *os.File, *os.File) (*exec.Cmd, error) {
	return nil, errors.ErrUnsupported
}

func kill(p *os.Process) { p.Kill() }
