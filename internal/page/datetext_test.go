package page

import "testing"

func TestDateText(t *testing.T) {
	for markup, want := range map[string]string{
		"<i>By Ann</i><i>March 3, 2026</i><i>12 replies</i>":   "By Ann March 3, 2026 12 replies",
		"<i>Part 1</i><i>3 March 2026</i>":                     "Part 1 3 March 2026",
		"3<sup>rd</sup> <b>M</b>arch<br>2026":                  "3rd March 2026",
		"3<sup>RD</sup> <b>M</b>ARCH":                          "3RD MARCH",
		"<b>19</b>:<b>10</b><i hidden>5</i><script>6</script>": "19:10",
	} {
		check(t, markup, find(t, "<p>"+markup, "p").DateText(), want)
	}
}
