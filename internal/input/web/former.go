package web

import (
	"slices"
	"strings"

	"hawk/internal/secret"
)

// formerHops returns h under the other keys that release 1.1 may have stored its answer with. That release masked no
// URL, counted no repeats, and guessed at passwords by parts of names. With a network at hand, only masks are undone.
func (h *hop) formerHops(offline bool) []hop {
	plain := h.changed(func(earlier *hop) {
		earlier.secrets = nil
		if offline {
			earlier.login = nil
			earlier.Repeat = 0
		}
	})
	var former []hop
	if plain.key() != h.key() || plain.start().key() != h.start().key() {
		former = append(former, plain)
	}
	if !offline || h.from != nil {
		return former
	}
	guessed := slices.Clone(h.Passwords)
	for _, field := range secret.Fields(&h.Request) {
		name := strings.ToLower(field.Name)
		holds := func(part string) bool { return strings.Contains(name, part) }
		if slices.ContainsFunc([]string{"passw", "_pass", "pass_", "pwd", "secret"}, holds) || name == "pass" ||
			h.secrets.Mask(field.Value) != field.Value {
			guessed = append(guessed, field.Value)
		}
	}
	guess := plain
	guess.Passwords = guessed
	guess.login = new(logins).begin(&guess)
	if guess.login != nil && h.login == nil {
		former = append(former, guess)
	}
	return former
}

// changed returns a copy of h and of the hops before it, each changed.
func (h hop) changed(change func(*hop)) hop {
	change(&h)
	if h.from != nil {
		from := *h.from
		from.hop = from.hop.changed(change)
		h.from = &from
	}
	return h
}
