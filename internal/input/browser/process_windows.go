package browser

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// browserCommand lets the browser inherit its pipes, and tells it their handles. It gets a process group of its own, so
// that Ctrl-C reaches only hawk, which then ends it in good order.
func browserCommand(path, _ string, flags []string, commands, answers *os.File) (*exec.Cmd, error) {
	handles := []syscall.Handle{syscall.Handle(commands.Fd()), syscall.Handle(answers.Fd())}
	for _, handle := range handles {
		err := syscall.SetHandleInformation(handle, syscall.HANDLE_FLAG_INHERIT, syscall.HANDLE_FLAG_INHERIT)
		if err != nil {
			return nil, err
		}
	}
	pipes := fmt.Sprintf("--remote-debugging-io-pipes=%d,%d", handles[0], handles[1])
	cmd := exec.Command(path, append(flags, pipes)...)
	cmd.SysProcAttr = &syscall.SysProcAttr{
		AdditionalInheritedHandles: handles,
		CreationFlags:              syscall.CREATE_NEW_PROCESS_GROUP,
	}
	return cmd, nil
}

// kill ends the browser, whose helpers end with it.
func kill(p *os.Process) { p.Kill() }
