package input

import (
	"context"
	"fmt"

	"hawk/internal/input/auth"
	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/request"
)

// This file is --auth and --sign-in.

// readAuth puts the cookies of --auth into the session's jar. Its localStorage waits for the browser.
func (s *Session) readAuth() (err error) {
	if s.options.Auth == "" {
		return nil
	}
	s.auth, err = auth.Read(s.options.Auth)
	if err != nil {
		return source.Named("--auth "+s.options.Auth, err)
	}
	for _, c := range s.auth.Cookies {
		s.cookies.Put(c)
	}
	return nil
}

// writeAuth also saves the login of a run that was interrupted. One that could not start, or that had only stored
// answers, leaves the file alone.
func (s *Session) writeAuth() error {
	if s.auth == nil || s.client == nil || s.options.Offline {
		return nil
	}
	if s.browser != nil {
		var err error
		s.auth.LocalStorage, err = s.browser.LocalStorage(context.WithoutCancel(s.ctx))
		if err != nil {
			s.warn(fmt.Sprintf("--auth %s: its localStorage is not brought up to date: %v", s.options.Auth, err))
		}
	}
	s.auth.Cookies = s.cookies.All()
	if err := s.auth.Write(); err != nil {
		return source.Named("--auth "+s.options.Auth, err)
	}
	return nil
}

// SignIn opens url in a window, and returns when a person has closed that. Close then saves the login.
//
// It is the person who chooses where to go, so any address may be reached, as in their own browser.
func (s *Session) SignIn(url string) error {
	err := s.browser.SignIn(s.ctx, url, func(ctx context.Context, r request.Request) (*web.Page, error) {
		return s.client.Resource(ctx, r, &web.Page{URL: r.URL})
	})
	if err != nil {
		return s.printable(err)
	}
	return nil
}
