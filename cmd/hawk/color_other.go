//go:build !windows

package main

import "os"

// showsColor reports whether a terminal takes colour codes.
func showsColor(*os.File) bool { return true }
