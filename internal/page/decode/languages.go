package decode

import _ "embed"

// alphabets lists the languages of the single-byte encodings. Its first lines describe its columns.
//
//go:embed alphabets.tsv
var alphabets string

// A characterSet describes a multi-byte encoding. Each of these puts the characters in everyday use in one range of
// codes, and the rare ones elsewhere.
type characterSet struct {
	enc                     Encoding
	firstCommon, lastCommon uint16
	frequent                string // the most frequent characters of its language, kana aside
}

func characterSets() []characterSet {
	const (
		japanese = "日一人年大十二本中出三見月生五上四分行時国会者事自社発前後間地場合業方新手今用的作定子気私" +
			"思言何来入学部名下内対動実通理高長書田家同物体最全明度表文情報使"
		simplified = "的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发" +
			"后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心本前开但因只从想实" +
			"日者意无力它与长把机十第公此已工使情明性知全三又关点正业外将两高间由问很最重并物手应向文体新件名网数"
		traditional = "的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年過發" +
			"後作裡用道行所然家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心本前開但因只從想實" +
			"日者意無力它與長把機十第公此已工使情明性知全三又關點正業外將兩高間由問很最重並物手應向文體新件名網數"
		korean = "이다는의에을하고가지를한로기서은사리도자시인대어니아나수일정있해으그들스적것전부제상라게만보주구과면" +
			"여내요성장우소국문마없되할습신동원무비화위치거개트용계세까간경모중않했연음와었조공오실회학미선안"
	)
	return []characterSet{
		{gbk, 0xB0A1, 0xD7F9, simplified + traditional},
		{shiftJIS, 0x889F, 0x9872, japanese},
		{eucJP, 0xB0A1, 0xCFD3, japanese},
		{eucKR, 0xB0A1, 0xC8FE, korean},
		{big5, 0xA440, 0xC67E, traditional},
	}
}
