package interp

import (
	"cmp"
	"context"

	"hawk/internal/advice/outline"
)

// Outline writes a starter program for the first page of the inputs, as hawk --outline does.
// Of config it uses the inputs, how they are read, the examples and the writers. An error is an [*Error].
func Outline(ctx context.Context, config Config) error {
	if len(config.Inputs) == 0 && config.FilesFrom == "" {
		config.Inputs = []string{"-"}
	}
	config.Format = ""
	con, err := newConsole(&config)
	options, optionsErr := config.inputOptions()
	if err := cmp.Or(err, optionsErr); err != nil {
		return &Error{statusUsage, err}
	}
	options.Warn = con.Warning
	program, err := outline.Run(ctx, options, config.Examples, con.failure)
	if err := cmp.Or(err, con.out.Print([]byte(program)), con.out.Close()); err != nil || con.failed {
		return &Error{statusFailed, err}
	}
	return nil
}
