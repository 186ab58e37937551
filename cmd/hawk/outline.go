package main

import (
	"context"

	"hawk/interp"
)

// runOutline is hawk --outline, which has inputs but no program.
func runOutline(config interp.Config, screen *screen) error {
	if err := refuseTerminalInput(config, []string{"-"}); err != nil {
		return usageError(err)
	}
	screen.attach(&config)
	return untilSignal(func(ctx context.Context) error { return interp.Outline(ctx, config) })
}
