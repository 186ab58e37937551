//go:build unix

package browser

import (
	"os"
	"os/exec"
	"syscall"
)

// supervisor runs the browser, and then removes its profile, which hawk cannot do if it is killed. A browser that did
// not end in good order also leaves a socket, in a folder of its own.
const supervisor = `profile=$1; shift; "$@"; exec 3<&- 4>&-
socket=$(readlink "$profile/SingletonSocket") &&
	rm -f -- "$socket" "${socket%/*}/SingletonCookie" && rmdir "${socket%/*}"
rm -rf -- "$profile"`

// browserCommand gives the browser its pipes as descriptors 3 and 4. It gets a process group of its own, so that Ctrl-C
// reaches only hawk, which then ends it in good order.
func browserCommand(path, profile string, flags []string, commands, answers *os.File) (*exec.Cmd, error) {
	cmd := exec.Command("/bin/sh", append([]string{"-c", supervisor, "sh", profile, path}, flags...)...)
	cmd.ExtraFiles = []*os.File{commands, answers}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd, nil
}

// kill ends whatever is left of the process group.
func kill(p *os.Process) { syscall.Kill(-p.Pid, syscall.SIGKILL) }
