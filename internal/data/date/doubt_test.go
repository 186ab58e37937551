package date_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"hawk/internal/data/date"
)

func TestWordsForTheEvening(t *testing.T) {
	check(t, "", "2026-03-03T20:00:00",
		"3. März 2026, 8 Uhr abends", "3 maart 2026 om 8 uur 's avonds", "3 mars 2026 à 8 heures du soir",
		"3 mars 2026, 8h du soir", "March 3, 2026, 8 o'clock in the evening", "3 марта 2026 в 8 часов вечера",
		"3 de marzo de 2026 a las 8 de la noche", "3 marca 2026 o 8 wieczorem", "3 Mart 2026 akşam 8:00",
		"3 Mart 2026 akşam saat 8.00", "2026. március 3. este 8:00", "2026年3月3日 夜8時", "2026년 3월 3일 밤 8시",
		"3 मार्च 2026 को रात 8 बजे", "March 3, 2026, Tuesday evening at 8:00", "March 3, 2026 in the evening at 8",
		"3. März 2026, abends um 8 Uhr", "3 tháng 3, 2026 8 giờ tối", "March 3, 2026, 8:00, 9:00 or 10:00 p.m.",
		"March 3, 2026, 8 to 11 at night", "3 March 2026 8:00:00:000 PM", "3 mars 2026 kl. 8.00 på kvällen",
		"3 March 2026 8:00 P M", "3 Maret 2026 jam 8 malam", "3 marzo 2026 alle 8 di sera",
		"3 มี.ค. 2569 8:00 หลังเที่ยง")
	check(t, "", "2026-04-14T21:15:30.25", "14 Apr 2026 9:15:30.250 PM")
	check(t, "", "2026-03-05T20:45:00", "Tonight at 8:45", "8:45 tonight", "this evening at 8:45")
	check(t, "", "2026-03-04T23:00:00", "last night at 11", "yesterday evening at 11:00")
	check(t, "", "2026-03-06T01:30:00", "tonight at 1:30", "tomorrow morning at 1:30")
	check(t, "", "2026-03-03T00:00:00", "March 3, 2026, midnight", "midnight on March 3, 2026", "3 mars 2026 à minuit")
	check(t, "", "2026-03-03T12:00:00", "Noon, March 3, 2026", "March 3, 2026, 12 noon", "March 3, 2026, noon - 2 pm")
}

func TestAnHourInDoubtIsLeftOut(t *testing.T) {
	check(t, "", "2026-03-03",
		"3 March 2026 8:10 jioni", "3.3.2026 8:10 em", "3/3/2026 8:10 CH", "3 March 2026 8:10 Tuesday evening",
		"On the evening of March 3, 2026 at 8:10", "8:10 on March 3, 2026, in the evening", "3 March 2026 8:10 EST PM",
		"half past 8 pm, March 3, 2026", "ten to 8 pm, March 3, 2026", "8 10 pm March 3, 2026", "3. März 2026 8 Uhr 30",
		"3 mars 2026 à 8 heures et demie", "3 March 2026 2 hrs ago", "3 maart 2026 2 uur geleden",
		"3 марта 2026, 2 ночи", "2026年3月3日 8時5分前",
		"March 3, 2026, 1 night", "March 3, 2026 Midnight Express", "before noon March 3, 2026",
		"March 3, 2026 10:30 Night buses return")
	check(t, "", "2026-03-03T10:30:00",
		"March 3, 2026 10:30 by Ann", "Mar 3, 2026 at 10:30 ann",
		"March 3, 2026 10:30 Ann Reid", "2026-03-03 10:30:00 night shift ends",
		"2026年3月3日 10:30 来源", "March 3, 2026 10:30 | Evening news", "3 de marzo de 2026 10:30 por Ana")
}

func TestWhatFollowsAZoneMayMakeItAnother(t *testing.T) {
	check(t, "", "2026-03-03T19:30:00+08:00", "March 3, 2026 7:30 PM CST (UTC+8)", "March 3, 2026 19:30 PST, GMT+8")
	check(t, "", "2026-03-03T19:30:00",
		"March 3, 2026 7:30 PM PST (Philippines)", "March 3, 2026 7:30 PM Eastern Standard Time (Australia)",
		"2026-03-03 19:30 PT Telkom", "2026-03-03 19:30 CT scan")
	check(t, "", "2026-03-03T19:30:00-05:00", "March 3, 2026 7:30 PM EST (New York)", "March 3, 2026 19:30 EST (GMT-5)")
}

func TestAVersionMayPadItsMonth(t *testing.T) {
	check(t, "", "", "Docker 19.03.12", "Ubuntu 22.04.10", "§ 10.11.12")
	check(t, "", "2026-03-19", "Lieferung 19.03.26")
}

func TestSpellingsOfOffsets(t *testing.T) {
	check(t, "", "2026-03-03T18:30:00+03:00",
		"3 March 2026 18:30 GMT + 3", "3 March 2026 18:30 UTC +3", "3 March 2026 18:30 (UTC+03:00) Istanbul",
		"3 March 2026 18:30 GMT (+3)", "3 March 2026 18:30 (+03:00)", "3 March 2026 18:30 +03:00",
		"18:30 GMT + 3, 3 March 2026", "3 March 2026 18:30 MSK+3", "3 March 2026 18:30 UTC/GMT +3 hours")
	check(t, "", "2026-03-03T18:30:00+05:30", "3 March 2026 18:30 GMT+5.5", "3 March 2026 18:30 UTC+5h30")
	check(t, "", "2026-03-03T18:30:00-04:00",
		"March 3, 2026 6:30 PM (-04:00)", "March 3, 2026 6:30 PM -04:00", "March 3, 2026 18:30 GMT - 4",
		"March 3, 2026 18:30 UTC - 04:00")
	check(t, "", "2026-03-03T19:10:00-05:00", "2026-03-03 19:10-05:00")
	check(t, "", "2026-03-03T10:00:00Z",
		"10:00 GMT - 3 March 2026", "3 March 2026 10:00 GMT - 11:00 GMT", "3 March 2026 10:00 GMT - 3 comments")
	check(t, "", "2026-03-03T22:00:00",
		"2026-03-03 22:00-06:00", "3 March 2026 22:00 CET/CEST", "3 March 2026 22:00 GMT 2",
		"3 March 2026 22:00 MSK+2", "3 March 2026 22:00 GMT+25", "3 March 2026 22:00 (+3)",
		"3 March 2026 22:00 GMT Daylight Time", "3 March 2026 22:00:00 +12 points", "3 March 2026 22:00 +10.50",
		"3 mars 2026 22h00 et 23h00", "3 MARS 2026 22H00 ET 23H00", "3 March 2026 22:00 West",
		"3 March 2026 22:00 ART Fair")

	d, err := date.Find("2026-03-03 22:00-06:00", date.Context{IsAttribute: true})
	if d.String() != "2026-03-03T22:00:00-06:00" || err != nil {
		t.Errorf("in an attribute: got %v, %v", d, err)
	}
}

func TestNamesAndVersionsAreNoDates(t *testing.T) {
	check(t, "", "",
		"Node 20.11.10", "node-20.11.10.tar", "Version: 10.12.14", "v2024.03.10", "PyCharm 2024.1.3", "20.11.10-beta",
		"version 1.2.2026", "USA Today", "Psychology Today", "Today's deals", "Tomorrow Never Comes",
		"a week from today",
		"last Friday of March")
	check(t, "", "2026-03-03", "Node 20.11.10 released 3 March 2026", "Docker 19.03.12, 3 March 2026", "Leith 03.03.26")
	check(t, "", "2026-01-12", "Leith 12.01.26 - 10.04.26")
	check(t, "", "2026-11-25", "Posted 25.11.26", "Stand 25.11.26", "Ann: 25.11.26", "25.11.26")
	check(t, "", "2026-03-05", "Updated Today", "Ends Today", "Ann, today")
}

func TestFractionsOfRelativeDates(t *testing.T) {
	check(t, "", "2026-03-05T10:30:00Z",
		"1.5 hours ago", "1,5h ago", "1½ hours ago", "an hour and a half ago", "one and a half hours ago")
	check(t, "", "2026-03-05T11:30:00Z", "half an hour ago", "a half hour ago", "0.5 hours ago")
	check(t, "", "2026-03-03", "2.5 days ago")
	check(t, "", "2024-09-05", "1.5 years ago")
	check(t, "", "", ".5 hours ago", "a quarter of an hour ago", "2 or 3 days ago", "1 000 days ago", "3M ago")
}

// TestWordsAroundADateNeverChangeIt allows less: the time may lose its offset, and the day its time.
func TestWordsAroundADateNeverChangeIt(t *testing.T) {
	dates := []string{
		"2026-03-25", "25.03.26", "25/3/2026", "March 25, 2026", "25 mars 2026", "2026年3月25日", "25 Mar 2026 8:10",
		"March 25, 2026 at 12:30", "25. März 2026, 8 Uhr", "25 mars 2026 19h00", "2026-03-25 08:10:00",
		"8:10, 25 March 2026",
		"March 25, 2026 7:10 p.m.", "25 March 2026 18:30 GMT", "25 March 2026 18:30 GMT+3", "2026-03-25T07:10:00-05:00",
		"25 de marzo de 2026, 10:30", "March 25, 2026, noon", "2026年3月25日 12:30", "3 hours ago",
	}
	words := strings.Fields(`by Ann posted the at on in to and of a I may March out set ago
		est_ici et_puis cet_an art Art West wit
		eat sec z os sa ch este del de du em pop sore toi dem nit Night_owls Evening_Post morning_news Midnight_Express
		USA_Today Node_20.11.10_is_out v1.2.26_notes +12_points -_3_comments 4_nights 夜景 朝日 , . | - ( ) :`)
	random := rand.New(rand.NewPCG(1, 2))
	phrase := func() string {
		chosen := make([]string, random.IntN(4))
		for i := range chosen {
			chosen[i] = strings.ReplaceAll(words[random.IntN(len(words))], "_", " ")
		}
		return strings.Join(chosen, " ")
	}
	for range 20000 {
		written := dates[random.IntN(len(dates))]
		text := "See " + phrase() + " " + written + " " + phrase() + " more"
		if got, want := find(text, ""), find(written, ""); want == "" || !strings.HasPrefix(want, got) {
			t.Errorf("%q gives %q, but %q gives %q", written, want, text, got)
		}
	}
}
