package interp

import (
	"context"
	"errors"
	"strings"

	"hawk/internal/input"
)

// SignIn opens url in a window, lets a person log in, and saves the login in the file of [Web.Auth] when the window is
// closed, as hawk --sign-in does. Of config it uses how requests are made. An error is an [*Error].
func SignIn(ctx context.Context, url string, config Config) error {
	options, err := config.inputOptions()
	switch {
	case err != nil:
		return &Error{statusUsage, err}
	case !strings.HasPrefix(url, "https://") && !strings.HasPrefix(url, "http://"):
		return &Error{statusUsage, errors.New("--sign-in takes a URL that begins with https:// or http://")}
	case options.Auth == "":
		return &Error{statusUsage, errors.New("--sign-in needs --auth FILE, to keep the login in")}
	case options.Cache != "" || options.Record != "":
		return &Error{statusUsage, errors.New("--sign-in takes no --cache or --record, which would store a password")}
	}
	options.Names = []string{url}
	options.Show = true
	if config.Warn != nil {
		options.Warn = func(msg string) { config.Warn(errors.New("warning: " + msg)) }
	}
	session, err := input.NewSession(ctx, options)
	if err == nil {
		err = session.SignIn(url)
		err = join(err, session.Close())
	}
	if err != nil {
		return &Error{statusFailed, err}
	}
	return nil
}
