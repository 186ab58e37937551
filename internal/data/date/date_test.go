package date_test

import (
	"strings"
	"testing"
	"time"

	"hawk/internal/data/date"
)

// now gives a Thursday.
func now() (time.Time, error) { return time.Date(2026, 3, 5, 12, 0, 0, 0, time.UTC), nil }

// find returns the date in text, or the error after "error: ".
func find(text, hint string) string {
	context := date.Context{Now: now}
	if hint != "" {
		var err error
		context.Hint, err = date.ParseHint(hint)
		if err != nil {
			return "error: " + err.Error()
		}
	}
	d, err := date.Find(text, context)
	if err != nil {
		return "error: " + err.Error()
	}
	return d.String()
}

// check holds each of texts to want. Of an error, want is a part of the message, after "error: ".
func check(t *testing.T, hint, want string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		got := find(text, hint)
		part, isError := strings.CutPrefix(want, "error: ")
		if got != want && !(isError && strings.HasPrefix(got, "error: ") && strings.Contains(got, part)) {
			t.Errorf("%q with the hint %q gives %q, want %q", text, hint, got, want)
		}
	}
}

func TestNumericForms(t *testing.T) {
	check(t, "", "2026-03-25",
		"2026-03-25", "2026/3/25", "2026.03.25", "2026. 3. 25.", "25/03/2026", "3/25/2026", "25-3-2026", "25.3.2026",
		"25. 3. 2026", "25 / 03 / 2026", "25/03/26", "3/25/26", "25.03.26", "20260325", "２０２６／０３／２５", "٢٥/٠٣/٢٠٢٦",
		"2026:03:25", "2026_03_25",
		"/news/2026/03/25/17", "report_2026-03-25.pdf", "25.03.26 - 27.03.26", "25.03.2026-27.03.2026",
		"2026年3月25日", "2026 年 03 月 25 号", "2026년 3월 25일", "令和8年3月25日", "民國115年3月25日", "26年3月25日")
	check(t, "", "2026-04-03", "03.04.2026")
	check(t, "", "2026-03-03", "03/03/2026")
	check(t, "", "1999-12-31", "12/31/99")
	check(t, "", "2019-05-01", "令和元年5月1日")
	check(t, "", "error: it may be 3 April or 4 March", "03/04/2026", "3-4-2026", "on 3/4/26 at 10:00")
	check(t, "dmy", "2026-04-03", "03/04/2026", "3.4.26", "2026-04-03", "April 3, 2026")
	check(t, "mdy", "2026-03-04", "03/04/2026", "03.04.2026", "2026-03-04")
	check(t, "mdy", "", "25/03/2026")
	check(t, "ymd", "2026-03-04", "26/03/04")
}

func TestNamedForms(t *testing.T) {
	check(t, "", "2026-03-03",
		"Posted March 3rd, 2026", "the 3rd of march 2026", "MAR. 3 2026", "March the 3rd, 2026", "Mar 3,2026",
		"03-Mar-26", "03MAR2026", "3/Mar/2026", "Mar-03-2026", "3 Mar 26", "Mar 3, '26", "2026 Mar 3", "2026-Mar-03",
		"3. Marz 2026", "3.März 2026", "3 MARS 2026", "3º de março de 2026", "marzo 3, 2026", "3-го марта 2026 года",
		"ngày 3 tháng 3 năm 2026", "3 Tháng Ba, 2026", "© 2025 March 3, 2026", "Issue 5 March 3, 2026",
		"Episode 1 - 3 March 2026", "USA Today, March 3, 2026", "30 Feb 2026, or rather 3 Mar 2026",
		"3–5 March 2026", "March 3-5, 2026", "March 3 - 5, 2026", "du 3 au 5 mars 2026", "3.-5. März 2026",
		"ann1724 Mar 3 Mars 2026", "3 March – 2 April 2026", "March 3 to January 2, 2027")
	check(t, "", "2026-08-01", "1er août 2026", "1 ago 2026", "1 AĞUSTOS 2026")
}

func TestWordsWithTwoMeanings(t *testing.T) {
	check(t, "", "2026-11-17", "mar, 17 nov 2026", "mar. 17 nov. 2026", "mar 17/11/2026", "mar 17.11.2026",
		"mar 17-11-2026", "17 listopada 2026", "17. listopadu 2026")
	check(t, "", "error: is ambiguous", "17. listopada 2026.", "17. listopad 2026")
	check(t, "dmy", "2026-11-10", "mar 10-11-2026", "mar 10/11/26")
	check(t, "", "", "4 out of 2000", "set 3, 2026", "iPhone 12 Pro 2020", "Gen 3 2024", "5 out 10", "you may 5")

	d, err := date.Find("17 listopada 2026", date.Context{Language: func() string { return "hr-HR" }})
	if d.String() != "2026-10-17" || err != nil {
		t.Errorf("in Croatian: got %v, %v; want 2026-10-17", d, err)
	}
}

func TestHabitsOfSites(t *testing.T) {
	check(t, "", "2026-03-03",
		"Mar.3.2026", "«3» марта 2026 г.", "3 Th3 2026", "3 مارس/آذار 2026", "March 3, 2026 3:45 min",
		"3.–5.3.2026", "vom 03. bis 05.03.2026", "03.03. - 02.04.2026", "3.3.-2.1.2027", "Folge 1. - 3.3.2026")
	check(t, "", "2026-02-01", "1ro de febrero de 2026", "1. Feber 2026", "2月 1, 2026", "1 2월 2026", "二月 1, 2026")
	check(t, "", "2026-03-03T19:10:00", "3.3.26, 19:10", "March 3, 20267:10 PM", "03.03.202619:10")
	check(t, "", "2026-03-03T19:10:00Z", "19:10, 3 March 2026 (UTC)")
	check(t, "", "2026-03-04T00:00:00Z", "2026-03-03T24:00:00Z")
	check(t, "", "", "3 March/April 2026", "30.02.-03.03.2026")
}

func TestRangesGiveTheirStart(t *testing.T) {
	check(t, "", "2026-03-02",
		"Mon, Mar 2 - Wed, Mar 4, 2026", "Monday 2 - Wednesday 4 March 2026", "Mon 2 Mar – Wed 1 Apr 2026",
		"between 2 and 4 March 2026", "с 2 по 4 марта 2026", "de 2 a 4 de março de 2026", "2nd to the 4th March 2026",
		"Episode 1 - Monday 2 March 2026")
	check(t, "", "2026-03-03T19:00:00", "7:00 PM - 9:00 PM March 3, 2026", "19:00-21:00, 3 March 2026")
	check(t, "", "2026-03-03T19:00:00-05:00", "March 3, 2026 7pm - 9pm ET")
}

func TestPeriodsOfTheDay(t *testing.T) {
	check(t, "", "2026-03-03T19:10:00",
		"3 Mart 2026 7:10 ÖS", "ÖS 7:10 · 3 Mar 2026", "7:10 nachm. · 3. März 2026",
		"3 марта 2026, 7:10 пп", "午後7:10 · 2026年3月3日", "오후 7:10 2026년 3월 3일", "3 March 2026 7:10 at night")
	check(t, "", "2026-03-03T12:10:00", "2026年3月3日 午後0:10", "3. März 2026 12:10 SA")
	check(t, "", "2026-03-03T01:10:00", "3 March 2026 1:10 at night")
	check(t, "", "2026-03-03", "3/3/2026 1:10 os barcos")
}

func TestTheLanguageOfThePageCounts(t *testing.T) {
	for _, test := range []struct{ language, text, want string }{
		{"ko", "26.03.04", "2026-03-04"},
		{"ja-JP", "26/03/04", "2026-03-04"},
		{"zh-HK", "26/03/04", "2004-03-26"},
		{"pt-BR", "out 3, 2026", "2026-10-03"},
		{"vi", "3/3/2026 7:10:00 CH", "2026-03-03T19:10:00"},
		{"de", "3/3/2026 7:10:00 CH", "2026-03-03T07:10:00"},
		{"en", "out 3, 2026", ""},
	} {
		d, err := date.Find(test.text, date.Context{Language: func() string { return test.language }})
		if d.String() != test.want || err != nil {
			t.Errorf("%q in %s gives %q, %v; want %q", test.text, test.language, d, err, test.want)
		}
	}
}

func TestWhatIsNoDate(t *testing.T) {
	check(t, "", "",
		"", "soon", "2026", "March 2026", "March 3", "3 March 10:00", "3 March 20 people", "March 3-10", "10:30",
		"v1.2.26", "3.11.10", "version 10.12.14", "192.168.10.12", "10.10.10.10", "555-12-34", "5-3-10", "1/2",
		"Nov 18 10", "order 20260325", "1404/12/12", "3/3/2569", "01-23-45-67-89", "\xff",
		"2026-02-30", "29 Feb 2026", "April 31, 2026", "31/04/2026", "2026-13-01", "2026年2月30日", "0 May 2026")
}

func TestTimes(t *testing.T) {
	check(t, "", "2026-03-03T19:10:00",
		"2026-03-03T19:10", "2026-03-03 19:10:00.000", "March 3, 2026 at 7:10pm", "3/3/2026 7:10:00 PM",
		"7:10 p.m., Tuesday, March 3, 2026", "19:10 03.03.2026", "3 mars 2026 à 19h10", "3. März 2026, 19.10 Uhr",
		"Tue Mar  3 19:10:00 2026", "20260303191000", "2026年3月3日(火) 午後7時10分", "2026년 3월 3일 오후 7:10",
		"March 3, 2026, 7:10-9:00 p.m.", "3 March 2026 | 19:10-21:00", "3 March 2026 19:10 IST", "3 Mar 2026 7.10pm",
		"2026-03-03T19:10:00,2", "3/3/26 7:10p",
		"3 mars 2026 à 19:10 est annulé", "2026年3月3日 尼泊尔时间 19:10")
	check(t, "", "2026-03-03T00:00:00",
		"March 3, 2026 12 AM", "March 3, 2026 12:00 midnight", "2026年3月2日 晚上12:00")
	check(t, "", "2026-03-03T12:00:00", "March 3, 2026 12pm", "March 3, 2026 at noon", "um 12:00 am 3. März 2026")
	check(t, "", "2026-03-03T11:00:00", "March 3, 2026, 11 to 1 pm")
	check(t, "", "2026-03-03",
		"3 March 2026 12.50", "3 March 2026 · 5h", "3 March 2026 at 5 Quay St", "3 March 2026 25:61",
		"3 March 2026 12 comments", "2026年3月3日 3時間", "03.03.2026 - 05.03.2026")
}

func TestZones(t *testing.T) {
	check(t, "", "2026-03-03", "2026-03-03-05:00", "2026-03-03+05:30")
	check(t, "", "2026-03-03T07:10:00Z",
		"2026-03-03T07:10:00Z", "2026-03-03T07:10:00+00:00", "20260303T071000Z", "Tue, 03 Mar 2026 07:10:00 GMT",
		"Tuesday, 03-Mar-26 07:10:00 GMT", "Tue Mar 03 07:10:00 +0000 2026", "03 Mar 26 07:10 ut")
	check(t, "", "2026-03-03T07:10:00+01:00",
		"Tue, 03 Mar 2026 07:10:00 +0100", "2026-03-03 07:10:00+01", "03/Mar/2026:07:10:00 +0100",
		"Tue Mar 03 2026 07:10:00 GMT+0100 (Central European Standard Time)", "Tue Mar 3 07:10:00 CET 2026")
	check(t, "", "2026-03-03T07:10:00-05:00",
		"2026-03-03T07:10-05:00", "3 Mar 2026 07:10 -0500", "March 3, 2026 7:10 a.m. ET", "3 mar 2026 07:10 est",
		"7:10 AM EST, Tue March 3, 2026")
	check(t, "", "2026-03-08T07:10:00-07:00", "March 8, 2026 7:10 AM PT")
	check(t, "", "2026-03-03T07:10:00.25+05:30", "2026-03-03T07:10:00.250+05:30")
}

func TestRelativeDates(t *testing.T) {
	check(t, "", "2026-03-03",
		"2 days ago", "Posted two Days Ago", "2d ago", "the day before yesterday", "last Tuesday")
	check(t, "", "2026-03-04", "Yesterday", "a day ago")
	check(t, "", "2026-03-05", "today")
	check(t, "", "2026-03-12", "in 7 days", "a week from now", "next week", "next Thursday")
	check(t, "", "2026-02-12", "twenty-one days ago", "3 wks ago")
	check(t, "", "2025-01-05", "1 year, 2 months ago")
	check(t, "", "2026-03-05T10:40:00Z", "1 hour and 20 minutes ago", "80m ago")
	check(t, "", "2026-03-05T12:00:00Z", "just now")
	check(t, "", "2026-03-04T16:30:00", "yesterday at 4:30 PM")
	check(t, "", "", "1.5 months ago", "1,000 years ago", "2-3 days ago", "9999 years ago", "the last week", "long ago",
		"The town faces its third election in 12 months", "They crossed the whole bay in twenty minutes")

	endOfMarch := func() (time.Time, error) { return time.Date(2026, 3, 31, 0, 0, 0, 0, time.UTC), nil }
	if d, _ := date.Find("a month ago", date.Context{Now: endOfMarch}); d.String() != "2026-02-28" {
		t.Errorf("a month before 31 March is %v", d)
	}
}

func TestLayouts(t *testing.T) {
	check(t, "%d/%m/%Y", "2026-04-03", "03/04/2026", "Posted 3/4/2026 by Ann")
	check(t, "%d/%m/%Y", "", "31/04/2026", "29/02/2026", "03/04/26", "3 April 2026")
	check(t, "%-d %b  %y, %I%p", "2026-04-03T16:00:00", "3\u00a0APR 26, 4pm")
	check(t, "%B %Y", "2026-04-01", "April 2026")
	check(t, "%Y%m%d", "2026-04-03", "order 20260403")
	check(t, "%s", "2026-03-05T12:00:00Z", "/Date(1772712000)/")
	check(t, "%F %R%z", "2026-04-03T10:00:00+05:30", "2026-04-03 10:00+05:30", "2026-04-03 10:00+0530")
	check(t, "%F %R %Z", "2026-04-03T10:00:00-04:00", "2026-04-03 10:00 EDT")
	check(t, "%F %R %Z", "2026-04-03T10:00:00", "2026-04-03 10:00 IST")
	check(t, "%Y-%j", "2024-12-31", "2024-366")
	check(t, "%Y-%j", "", "2026-366")
	check(t, "%G-W%V-%u", "2026-03-03", "2026-W10-2")
	check(t, "%G-W%V-%u", "", "2025-W53-1")
	check(t, "%d %b", "error: has no year", "3 Apr")
	check(t, "%Y %Q", `error: "%Q" is not a directive`, "")
	check(t, "%Y %", `error: "%" is not a directive`, "")
	check(t, "DD/MM/YYYY", "error: is not a hint", "")
}

func TestADateAfterALongText(t *testing.T) {
	text := strings.Repeat("may 12, or 10:30 at 4 - ", 2000) + "on 25/03/2026"
	check(t, "", "2026-03-25", text)
	check(t, "%d/%m/%Y", "2026-03-25", text)
}

// FuzzFind checks that a date which is found reads back as itself.
func FuzzFind(f *testing.F) {
	for _, seed := range []string{
		"Tue, 03 Mar 2026 07:10:00 +0100", "2026年3月3日 下午4:04", "1 hour ago", "3-5 mars 26", "20260303T071000.5Z",
	} {
		f.Add(seed, "")
	}
	f.Add("03/04/2026 10:00 +0100", "%d/%m/%Y %R %z")
	f.Fuzz(func(t *testing.T, text, hint string) {
		found := find(text, hint)
		if again := find(found, ""); again != found && !strings.HasPrefix(found, "error: ") {
			t.Errorf("%q with the hint %q gives %q, which gives %q", text, hint, found, again)
		}
	})
}

func BenchmarkFind(b *testing.B) {
	for name, text := range map[string]string{
		"iso":   "2026-03-03T07:10:00Z",
		"named": "Posted on March 3rd, 2026 at 7:10 pm",
		"prose": strings.Repeat("The 12 boats may leave at 10:30, if the tide allows. ", 2000),
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				find(text, "")
			}
		})
	}
}
