package builtin

// Effects is a set of the things that a built-in does, beyond working out its result from its arguments.
// The checker sums them for each action.
type Effects uint8

const (
	Output      Effects = 1 << iota // it writes to standard output or standard error
	Network                         // it makes a request, or queues a page
	Files                           // it reads or writes a file
	Environment                     // it reads the environment or the clock
	Progress                        // it depends on, or adds to, what the run has seen so far
	Tab                             // it needs the page in a browser
	Halt                            // it ends the run
)
