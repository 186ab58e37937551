// Package version says which hawk this is. The release number is a constant of the
// source, so it is right however hawk is built. Go adds the commit, if it knows one.
package version

import "runtime/debug"

// Number is the release that this source is, or is on its way to. The archives and the .deb take it from here.
const Number = "1.2.0"

// String returns Number, and after a + the commit, unless that is unknown or is the release's own tag.
func String() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return Number
	}
	return describe(info)
}

func describe(info *debug.BuildInfo) string {
	var commit, modified string
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			commit = s.Value[:min(len(s.Value), 12)]
		case s.Key == "vcs.modified" && s.Value == "true":
			modified = ".modified"
		}
	}
	if commit == "" || info.Main.Version == "v"+Number {
		return Number
	}
	return Number + "+" + commit + modified
}
