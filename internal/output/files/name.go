package files

import (
	"path"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// maxName is in bytes. It leaves room, under the usual limit of 255, for an extension or a digest.
	maxName      = 200
	maxExtension = 12
)

// SafeName returns text as a file name that every system takes, and that is neither hidden nor an option of a command.
// What a name cannot hold becomes "_", and white space becomes one space.
func SafeName(text string) string {
	name := strings.Join(strings.Fields(text), " ")
	name = strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Bidi_Control, r): // these can disguise an extension
			return -1
		case unicode.IsControl(r), r == utf8.RuneError, strings.ContainsRune(`/\:*?"<>|`, r):
			return '_'
		}
		return r
	}, name)
	name = strings.TrimLeft(name, ".-~ ")
	if len(name) > maxName {
		stem, extension := splitExtension(name)
		name = strings.ToValidUTF8(stem[:maxName-len(extension)], "") + extension
	}
	name = strings.TrimRight(name, ". ") // Windows drops these
	if name == "" || isDevice(name) {
		return "_" + name
	}
	return name
}

// isDevice reports whether Windows takes name for a device, as it does whatever the extension.
func isDevice(name string) bool {
	stem, _, _ := strings.Cut(strings.ToUpper(name), ".")
	stem = strings.TrimRight(stem, " ")
	switch stem {
	case "CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$":
		return true
	}
	isPort := strings.HasPrefix(stem, "COM") || strings.HasPrefix(stem, "LPT")
	return isPort && utf8.RuneCountInString(stem) == 4 && strings.ContainsAny(stem[3:], "0123456789¹²³")
}

func splitExtension(name string) (stem, extension string) {
	extension = path.Ext(name)
	if len(extension) > maxExtension {
		return name, ""
	}
	if strings.HasSuffix(name, ".tar"+extension) {
		extension = ".tar" + extension
	}
	return strings.TrimSuffix(name, extension), extension
}
