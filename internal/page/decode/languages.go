package decode

// An alphabet describes a language that was written in single-byte encodings.
type alphabet struct {
	letters   string // its letters beyond ASCII, in lower case, the most frequent first
	encodings string // the encodings that it was written in, the most usual first
	rarity    bits   // how surprising it is to meet the language
}

const (
	western  = "windows-1252 iso-8859-15 macintosh"
	central  = "windows-1250 iso-8859-2"
	baltic   = "windows-1257 iso-8859-13 iso-8859-4"
	cyrillic = "windows-1251 koi8-r ibm866 iso-8859-5 x-mac-cyrillic"
)

// alphabets lists the languages that guess knows. Of two that explain a text equally well, the earlier wins.
func alphabets() []alphabet {
	return []alphabet{
		{"éüáöäíóèñàçãåøúšêâôßëïîæòìùžœõûýðþÿ", western, 0}, // names from anywhere, as in an English text
		{"éèàêçôîâûùïëœ", western, 0},                       // French
		{"üäößé", western, 0},                               // German
		{"óíáéñúüºª", western, 0},                           // Spanish
		{"ãçéáíóêõúàâôºª", western, 0},                      // Portuguese
		{"àèùòéì", western, 0},                              // Italian
		{"óéàíèòçúïü", western, 2},                          // Catalan
		{"ëéïèöóü", western, 1},                             // Dutch and Albanian
		{"äöåé", western, 0},                                // Swedish and Finnish
		{"åøæéò", western, 0},                               // Danish and Norwegian
		{"äõüöšž", western, 4},                              // Estonian
		{"ðáíþóæöúéýø", western, 6},                         // Icelandic and Faroese

		{"łęążóśćńź", central, 11},         // Polish
		{"íáěéřýčžšůúňťďó", central, 11},   // Czech
		{"áíýčéúžšťľôňóäďĺŕ", central, 12}, // Slovak
		{"áéóöőíüúű", central, 12},         // Hungarian
		{"čšžćđ", central, 12},             // Croatian, Slovene and Serbian
		{"ăţşîâ", central, 12},             // Romanian
		{"ıüşçğöİâî", "windows-1254", 11},  // Turkish
		{"šėųąžįūčę", baltic, 13},          // Lithuanian
		{"äõüöšž", baltic, 13},             // Estonian
		{"āēīšūņļžķģč", baltic, 13},        // Latvian

		{"\u0301\u0323\u0300ôđêư\u0309àơáâ\u0303ăóíúìùéòè", "windows-1258", 18}, // Vietnamese

		{"оеаинтсрвлкмдпуяыьзгбчйхжшюцщэфёъ", cyrillic, 8},                             // Russian
		{"аеоинтрсвлкдпмзъягубчцжйщфхшюь", cyrillic, 9},                                // Bulgarian
		{"оаниівретксдлупмязьбгчйхцжюшєїфщґ", "windows-1251 koi8-u x-mac-cyrillic", 9}, // Ukrainian
		{"аиоенртсувдкмпјлзгбчшцћжњхфљђџќѓѕ", "windows-1251 iso-8859-5", 10},           // Serbian and Macedonian
		{"анырікеслтўмядвупзоцьбгчйэхшжюёф", "windows-1251", 11},                       // Belarusian

		{"ατοεινρσκπηυμςλίόάέδγήωχύθφώβξζψϊΐϋ", "windows-1253 iso-8859-7", 9},                    // Greek
		{"יוהלמתראבשנםעקדחכפסגטצןזךףץ", "windows-1255 iso-8859-8", 9},                            // Hebrew
		{"اليمونرتبةدعفسهكقحأجصطشخإىزضذغثءئظؤآ", "windows-1256 iso-8859-6", 9},                   // Arabic
		{"ايردنهومتبسلکشزفگعخقجآپحصطچكضظغذژثئیےہںھ", "windows-1256", 11},                         // Persian and Urdu
		{"านร่อกเง้มยลัวดีทสติะปบคหแืพขจไชูใ็ุโำึ์ถผซณธศษญภฟฐๆฉฝฮฤฏ๊ฎฒ๋ฯฑฬฆฌ", "windows-874", 9}, // Thai
	}
}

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
