package page

import (
	"strings"
	"testing"
)

// flat writes rows as "a,b; c,d".
func flat(rows ...[]string) string {
	var lines []string
	for _, row := range rows {
		lines = append(lines, strings.Join(row, ","))
	}
	return strings.Join(lines, "; ")
}

func TestRows(t *testing.T) {
	for markup, want := range map[string]string{
		"": "",
		"<caption>t</caption><tr><td>a<td>b<tr><tr><td>c":                          "a,b; ,; c,",
		"<tr><td>a<td rowspan=2 colspan=2>b<td>c<tr><td>d<td>e":                    "a,b,b,c; d,b,b,e",
		"<tr><td colspan=' +2px'>a<td colspan=0>b<td colspan=-2>c<td colspan=x>d":  "a,a,b,c,d",
		"<tr><td>a<td>b<td rowspan=2>c<tr><td>d":                                   "a,b,c; d,,c",
		"<tr><td rowspan=0>a<td>b<tr><td>c<tbody><tr><td>d":                        "a,b; a,c; d,",
		"<thead><tr><td rowspan=99999999999999999999>a<tbody><tr><td>b":            "a; b",
		"<tfoot><tr><td>f<tbody><tr><td>b<thead><tr><td>h":                         "h; b; f",
		"<tr><td>a<td rowspan=2>b<tr><td colspan=3>c":                              "a,b,; c,b,c",
		"<tr><td>a<table><tr><td>b<td>c</table><td>d":                              "a b c,d",
		"<tr><td hidden>x<td>a<tr style=display:none><td>x<tbody hidden><tr><td>x": "a",

		"<tr><td colspan=5000>a": "a" + strings.Repeat(",a", maxColspan-1),
	} {
		rows, err := find(t, "<table>"+markup, "table").Rows()
		if err != nil {
			t.Fatal(err)
		}
		check(t, markup, flat(rows...), want)
	}
	rows, _ := find(t, `<?xml version="1.0"?><table><tr><td>a</td></tr></table>`, "table").Rows()
	check(t, "XML", flat(rows...), "a")
}

func TestRowspanLimit(t *testing.T) {
	rows, err := find(t, "<table><tr><td rowspan=70000>a"+strings.Repeat("<tr>", maxRowspan), "table").Rows()
	if err != nil {
		t.Fatal(err)
	}
	check(t, "last rows", flat(rows[maxRowspan-1:]...), "a; ")
}

func TestTableErrors(t *testing.T) {
	huge := "<table id=x><tr>" + strings.Repeat("<td colspan=1000>", 50) + strings.Repeat("<tr>", 999)
	for markup, want := range map[string]string{
		"<div id=x>": "<div> is not a <table>",
		huge:         "1000 rows of at least 5000 columns",
	} {
		e := find(t, markup, "#x")
		_, rowsErr := e.Rows()
		_, _, recordsErr := e.Records()
		for _, err := range []error{rowsErr, recordsErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("error %v, want %q", err, want)
			}
		}
	}
}

func TestRecords(t *testing.T) {
	const (
		names   = "<tr><th>a<th>b"
		data    = "<tr><td>1<td>2"
		choice  = "<select><option>All</select>"
		filters = "<tr><td><input><button>Go</button><td>" + choice
	)
	for _, test := range []struct{ name, markup, want string }{
		{"empty", "", ""},
		{"first row", "<tr><td>a<td>b" + data, "a,b; 1,2"},
		{"header only", "<tr><th>a<th>b", "a,b"},
		{"one column", "<tr><th>a<tr><td>1<tr><td>2", "a; 1; 2"},
		{"one column that widens", "<tr><td>a<tr><td>0" + data, "a,column_2; 0,; 1,2"},
		{"thead of td", "<thead><tr><td>a<td>b<tbody><tr><th>x<th>y" + data, "a,b; x,y; 1,2"},
		{"stacked", "<tr><th rowspan=2>n<th colspan=2>h<tr><th>m<th>ft<tr><th>x<td>1<td>2", "n,h m,h ft; x,1,2"},
		{"stacked, with a corner", "<tr><td><th colspan=2>h<tr><td><th>m<th>ft<tr><th>x<td>1<td>2",
			"column_1,h m,h ft; x,1,2"},
		{"title", "<tr><th colspan=2>t<tr><th>a<th>b" + data, "a,b; 1,2"},
		{"title without a span", "<tr><th>t<tr><th>a<th>b" + data, "a,b; 1,2"},
		{"titles in td", "<tr><td colspan=9>t<tr><td colspan=2>u<tr><td>a<td>b" + data, "a,b; 1,2"},
		{"title in thead", "<thead><tr><th colspan=2>t<tr><th>a<th>b<tbody>" + data, "a,b; 1,2"},
		{"title alone in thead", "<thead><tr><th colspan=2>t<tbody><tr><th>a<th>b" + data, "a,b; 1,2"},
		{"a lone th is the header", "<tr><th colspan=2>t" + data, "t,t_2; 1,2"},
		{"thead never closed", "<thead>" + names + filters + data + data, "a,b; 1,2; 1,2"},
		{"units over an empty body", "<thead>" + names + "<tr><td>m<td>ft<tbody>", "a m,b ft"},
		{"blank thead", "<thead><tr><th><th><tbody>" + data, "column_1,column_2; 1,2"},
		{"section row", "<tr><th>a<th>b<tr><th colspan=2>s" + data, "a,b; s,s; 1,2"},
		{"label with no value", "<tr><th>a<th>b<tr><th>x<td>" + data, "a,b; x,; 1,2"},
		{"all th", "<tr><th>a<th>b<tr><th>1<th>2", "a,b; 1,2"},
		{"empty rows", "<tr><td><td><tr><th>a<th>b<tr><tr><td>&nbsp;" + data, "a,b; 1,2"},
		{"foot", "<tr><th>a<th>b<tfoot><tr><td colspan=100>f<tbody>" + data, "a,b; 1,2; f,f"},
		{"hidden thead", "<thead hidden><tr><td>a<td hidden>x<td>b<tbody>" + data, "a,b; 1,2"},
		{"hidden thead over a hidden column", "<thead hidden><tr><th>id<th>a<th>b<tbody><tr><td hidden>7<td>1<td>2",
			"a,b; 1,2"},
		{"hidden header row", "<tr hidden><th>a<th>b<tr hidden><td>x<td>y" + data, "a,b; 1,2"},
		{"hidden header cells", "<tr><th hidden>a<th hidden>b" + data, "a,b; 1,2"},
		{"hidden names below a title", "<thead><tr><th colspan=2>t<tr hidden><th>a<th>b<tbody>" + data, "a,b; 1,2"},
		{"hidden header beside a visible one", "<thead hidden><tr><th>x<th>y<tbody>" + names + data, "a,b; 1,2"},
		{"hidden template row", "<tr hidden><td>x<td>y<tr><td>a<td>b" + data, "a,b; 1,2"},
		{"filters in thead", "<thead>" + names + filters + "<tbody>" + data, "a,b; 1,2"},
		{"filters above the names", filters + names + data, "a,b; 1,2"},
		{"filters in the body", names + filters + data, "a,b; 1,2"},
		{"filters below td", "<tr><td>a<td>b" + filters + data, "a,b; 1,2"},
		{"filters in the foot", names + data + "<tfoot>" + filters, "a,b; 1,2"},
		{"only filters in thead", "<thead>" + filters + "<tbody>" + data, "column_1,column_2; 1,2"},
		{"labelled filters", names + "<tr><th>From <input><th>To <input>" + data, "a,b; 1,2"},
		{"filters beside the names", "<tr><th>a<input><th><button>b</button>" + choice + data, "a,b; 1,2"},
		{"data in fields", names + strings.Repeat("<tr><td><input><td>"+choice, 2), "a,b; ,All; ,All"},
		{"data beside a field", names + "<tr><td>1<td>" + choice + data, "a,b; 1,All; 1,2"},
		{"sticky copy", strings.Repeat("<thead><tr><th colspan=2>t"+names, 2) + "<tbody>" + data, "a,b; 1,2"},
		{"header twice at the top", names + names + data, "a,b; 1,2"},
		{"header again", names + data + names + data + "<tfoot>" + names, "a,b; 1,2; 1,2"},
		{"header again in td", names + data + "<tr><td>a<td>b" + data, "a,b; 1,2; 1,2"},
		{"header again, without its arrow", "<tr><th>a ▲<th>b" + data + "<tfoot><tr><td>A<td>B", "a ▲,b; 1,2"},
		{"header again, for a new section", "<tr><th>East<th>W<th>L" + data + "<tr><th>West<th>W<th>L",
			"East,W,L; 1,2,"},
		{"stacked header again", strings.Repeat("<tr><th rowspan=2>n<th colspan=2>h"+names+data, 2),
			"n,h a,h b; 1,2,; 1,2,"},
		{"data like the header", names + "<tr><td>a<td><tr><td>A<td>B", "a,b; a,; A,B"},
		{"figures with no header", data + data, "1,2; 1,2"},
		{"repeats", "<tr><th>a<th>a<th>a_2<th>a<th><th>column_5", "a,a_3,a_2,a_4,column_5,column_5_2"},
	} {
		header, rows, err := find(t, "<table>"+test.markup, "table").Records()
		if err != nil {
			t.Fatal(err)
		}
		check(t, test.name, flat(append([][]string{header}, rows...)...), test.want)
	}
}

func TestRepeatedTextIsBounded(t *testing.T) {
	long := strings.Repeat("x", 20_000)
	rows := strings.Repeat("<tr><td>a", 100)
	for markup, want := range map[string]string{
		"<tr><td colspan=1000 rowspan=0>" + long + rows: "spans repeat 1926 MiB",
		"<tr><th>a<th colspan=1000>" + long + rows:      "column names repeat 1907 MiB",
	} {
		_, _, err := find(t, "<table>"+markup, "table").Records()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}
