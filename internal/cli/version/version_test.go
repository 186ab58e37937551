package version

import (
	"runtime/debug"
	"testing"
)

func TestDescribe(t *testing.T) {
	const commit = "0123456789abcdef0123456789abcdef01234567"
	for _, test := range []struct{ name, module, commit, modified, want string }{
		{"no version control", "(devel)", "", "", Number},
		{"the release's tag", "v" + Number, commit, "false", Number},
		{"edits on the tag", "v" + Number + "+dirty", commit, "true", Number + "+0123456789ab.modified"},
		{"another commit", "v0.0.0-20260101000000-0123456789ab", commit, "false", Number + "+0123456789ab"},
	} {
		info := &debug.BuildInfo{
			Main: debug.Module{Version: test.module},
			Settings: []debug.BuildSetting{
				{Key: "vcs.revision", Value: test.commit},
				{Key: "vcs.modified", Value: test.modified},
			},
		}
		if got := describe(info); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}
