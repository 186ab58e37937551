package page

import "testing"

func TestTextAfter(t *testing.T) {
	tests := []struct{ markup, label, want string }{
		{"<b>Port:</b> Leith <i>docks</i><br>next", "b", "Leith docks"},
		{"<b>Berths:</b> 12 <b>Open:</b> yes", "b", "12"},
		{"<b>Berths:</b> 12 <span>or so <b>Open:</b> yes</span> more", "b", "12 or so"},
		{"<b>Port:</b> Leith<div>below</div>", "b", "Leith"},
		{"<p><b>Port:</b></p>below", "b", ""},
		{"<p><span><u><b>Port:</b></u>&nbsp;</span>Leith</p>below", "b", "Leith"},
		{"<b>Port:</b> Le<!--x--><b hidden>x</b><div hidden>x</div><script>x</script>ith", "b", "Leith"},
		{"<span hidden><b>Port:</b> Leith</span> shown", "b", "Leith"},
		{"<table><tr><th>Port<td>Leith<td>Oban<tr><th>Berths", "th", "Leith Oban"},
		{"<table><tr><td><b>Port</b>of<td>Leith<tr><td>below", "b", "of Leith"},
		{"<h3>Port</h3>Leith<p>below", "h3", "Leith"},
		{"<pre><b>Port:</b> Leith\nbelow</pre>", "b", "Leith"},
		{"<input type=radio> By sea <input type=radio> By air", "input", "By sea"},
	}
	for _, test := range tests {
		check(t, test.markup, find(t, test.markup, test.label).TextAfter(), test.want)
	}
	check(t, "absent", Element{}.TextAfter(), "")
}
