package decode

import "testing"

func TestEncode(t *testing.T) {
	for enc, want := range map[Encoding]string{
		"":            "é日a",
		utf16LE:       "é日a",
		windows1252:   "\xE9&#26085;a",
		"shift_jis":   "&#233;\x93\xFAa",
		"iso-2022-jp": "&#233;\x1B$BF|\x1B(Ba",
	} {
		if got := enc.Encode("é日a"); got != want {
			t.Errorf("%s: %q, want %q", enc, got, want)
		}
	}
	if got := shiftJIS.Encode("¥−‾"); got != "\x5C\x81\x7C~" {
		t.Errorf("substitutes: %q", got)
	}
}
