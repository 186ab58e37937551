package decode

import (
	"strings"
	"testing"
)

func TestGuess(t *testing.T) {
	for text, encodings := range map[string]string{
		"明日の朝、船は港を出ます。":                                      "shift_jis euc-jp iso-2022-jp",
		"東京都港区の天気予報":                                         "shift_jis euc-jp",
		"明天早上，我们的船离开港口。":                                     "gbk",
		"明天早上，我們的船離開港口。":                                     "big5 gbk",
		"내일 아침에 배가 항구를 떠납니다.":                                "euc-kr",
		"Завтра утром Мария увидит, как корабль выйдет.":     "windows-1251 koi8-r ibm866 iso-8859-5 x-mac-cyrillic",
		"РАСПИСАНИЕ ПАРОМОВ НА ЛЕТО":                         "windows-1251 koi8-r ibm866",
		"Її човен вийде з гавані ще до світанку.":            "windows-1251 koi8-u",
		"Άνοιξε το λιμάνι και το πλοίο φεύγει αύριο.":        "windows-1253 iso-8859-7",
		"הספינה תצא מהנמל מחר בבוקר":                         "windows-1255",
		"تغادر السفينة الميناء في صباح الغد":                 "windows-1256 iso-8859-6",
		"เรือจะออกจากท่าพรุ่งนี้เช้า":                        "windows-874",
		"Gemi yarın sabah limandan ayrılıyor, değil mi?":     "windows-1254",
		"Jutro łódź wypłynie stąd, jeśli będą chętni.":       "windows-1250 iso-8859-2",
		"Loď zítra opouští přístav, až skončí bouře.":        "windows-1250 iso-8859-2",
		"Laivas išplauks į jūrą, kai vėjas nurims, ačiū.":    "windows-1257",
		"Kuģis rīt izbrauks jūrā, ja vējš būs mierīgs.":      "windows-1257",
		"Le bateau a déjà quitté la jetée, près du château.": "windows-1252 macintosh",
	} {
		for name := range strings.FieldsSeq(encodings) {
			got, err := Page([]byte("<p>"+encode(t, Encoding(name), text)), "", "")
			if err != nil || got.Text != "<p>"+text {
				t.Errorf("%s was read as %s: %q, %v", name, got.Encoding, got.Text, err)
			} else if len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], name) {
				t.Errorf("%s: warnings %q", name, got.Warnings)
			}
		}
	}
}

func TestWesternPagesStayWestern(t *testing.T) {
	words := strings.Fields(`café crème naïve Søren Ærø Århus São João señor ¿Qué ¡Hola! Müller Straße Größe ÉTÉ ÜBER
		à è é ça où Noël città più così perché Öl Åland smörgåsbord hääyö coração informações cœur Škoda Zoë Ångström
		it’s don´t “Yes” ‘no’ «oui» „ja“ wait… 1–2 yes—no £5 €5 5€ ¥500 50¢ ©2020 Acme® Acme™ 20°C m² m³ 5µm ½ 1¼ ¾
		±3 2×4 §7 • · » ¶ † nº 1ª Þór Garðar` + " a\u00A0b \u00A0\u00A0\u00A0 ••• »» ——")
	for _, a := range words {
		for _, b := range words {
			if got := guess([]byte(encode(t, windows1252, "<p>"+a+" and "+b))); got != windows1252 {
				t.Errorf("%s and %s: %s", a, b, got)
			}
		}
	}
	dashes := "sea—and tide—but ship—or port—so quay—yet mast—for sail—nor rope—as deck—if hull—at"
	if got := guess([]byte(encode(t, windows1252, dashes))); got != windows1252 {
		t.Errorf("dashes: %s", got)
	}
}

func BenchmarkGuess(b *testing.B) {
	var text strings.Builder
	for i := range 2000 {
		text.WriteString("<p>корабль" + string(rune('а'+i%32)) + string(rune('а'+i/32%32)))
	}
	body := []byte(encode(b, "koi8-r", text.String()))
	for b.Loop() {
		guess(body)
	}
}
