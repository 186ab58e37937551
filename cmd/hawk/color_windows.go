package main

import (
	"os"

	"golang.org/x/sys/windows"
)

// showsColor reports whether a terminal takes colour codes. A console does only once it is asked to.
func showsColor(terminal *os.File) bool {
	var mode uint32
	console := windows.Handle(terminal.Fd())
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
