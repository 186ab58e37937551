package builtin

import "hawk/internal/lang/diag"

// Permissions are what the embedder lets a program do. Package interp documents them.
type Permissions struct {
	Fetch       bool
	Download    bool
	ReadFiles   bool
	WriteFiles  bool
	Environment bool
}

// notAllowed returns the error for a call that lacks the permission in the given field.
func notAllowed(action, field string) error {
	return diag.Errorf("this run may not %s", action).
		Hintf("the Go program that runs it can allow that with interp.Config.Allow.%s", field)
}
