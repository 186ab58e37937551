// Prints what Intl writes in many locales, for the packages that read numbers and dates.
//
//   node intl.js amounts N   N amounts of money, each with its locale and its value
//   node intl.js dates N     N dates, each with its locale, its hint and what it may be read as
//   node intl.js months      the table internal/data/date/months.tsv
//   node intl.js weekdays    the table internal/data/date/weekdays.tsv
//   node intl.js zones       the table internal/data/date/zones.tsv
//
// The samples are seeded. Each package's testdata/intl.tsv is a small one, and its tests take a larger:
//
//   node conformance/intl/intl.js dates 100000 > /tmp/dates.tsv
//   go test ./internal/data/date -run Intl -intl /tmp/dates.tsv
"use strict";

const words = (text) => text.trim().split(/\s+/);

// The locales whose dates HAWK reads.
const dateLocales = words(`
  en en-GB en-AU en-CA en-IN de de-AT de-CH fr fr-CA es es-MX es-AR es-PE pt pt-PT it nl pl ru tr id vi ja zh zh-TW ko
  ar ar-EG ar-MA ar-DZ ar-SY bg bn ca cs da el et fi he hi hu lt lv ms nb ro sk sl sr sr-Latn sv th uk`);

const amountLocales = dateLocales.concat(words(`
  af am ar-AE ar-SA az be bs de-LI en-KE en-NG en-NZ en-SG en-ZA es-BO es-CL es-CO es-EC es-PA es-PY es-US es-UY es-VE
  eu fa fil fr-BE fr-CH gl gu ha hr hy is it-CH ka kk km kn lo mk ml mn mr my ne nl-BE pa ps pt-CV si sq sw ta te ur uz
  zh-HK zu`));

// The zones whose long names are read in English and, with the first four, in the languages given.
const worldZones = words("UTC Europe/London Europe/Berlin America/New_York");
const homeZones = {
  "America/Chicago": "es fr", "America/Denver": "es fr", "America/Los_Angeles": "de es fr ja ko zh",
  "America/Anchorage": "", "America/Halifax": "fr", "America/Sao_Paulo": "pt", "America/Buenos_Aires": "es",
  "America/Bogota": "es", "Asia/Jakarta": "id", "Asia/Bangkok": "th vi", "Asia/Kolkata": "bn hi",
  "Asia/Seoul": "ja ko zh", "Asia/Shanghai": "ja ko zh", "Asia/Taipei": "zh", "Asia/Tokyo": "ja ko zh",
  "Asia/Singapore": "", "Asia/Hong_Kong": "zh", "Australia/Sydney": "", "Australia/Perth": "", "Pacific/Auckland": "",
  "Europe/Athens": "bg el et fi lt lv ro uk", "Europe/Lisbon": "es pt", "Europe/Moscow": "ru uk",
};

const language = (locale) => locale.split("-")[0];

function zonesOf(locale) {
  const isHome = (zone) => language(locale) === "en" || words(homeZones[zone]).includes(language(locale));
  return worldZones.concat(Object.keys(homeZones).filter(isHome));
}

let seed = 1;

// random returns a whole number from 0 up to limit, by Lehmer's generator.
function random(limit) {
  seed = (seed * 48271) % 2147483647;
  return Math.floor((seed / 2147483647) * limit);
}

const pick = (list) => list[random(list.length)];

const print = (...fields) => console.log(fields.join("\t"));

function part(locale, options, time, type) {
  return new Intl.DateTimeFormat(locale, options).formatToParts(time).find((p) => p.type === type).value;
}

// offset returns the zone's offset at that time, as ISO 8601 writes it.
function offset(timeZone, time) {
  const name = part("en", { timeZone, timeZoneName: "longOffset" }, time, "timeZoneName");
  return name.replace("GMT", "").replace("+00:00", "") || "Z";
}

function printAmounts(count) {
  const currencies = Intl.supportedValuesOf("currency");
  const common = words("USD EUR GBP CHF SEK NOK DKK PLN CZK RON RUB TRY BRL MXN PEN VES INR NPR LKR ZAR KES CNY ILS");
  for (let i = 0; i < count; i++) {
    const locale = amountLocales[i % amountLocales.length];
    const value = (pick([1, -1]) * (1 + random(10 ** (2 + random(8))))) / 100;
    const format = new Intl.NumberFormat(locale, {
      style: "currency",
      currency: pick(pick([common, currencies])),
      currencyDisplay: pick(["symbol", "narrowSymbol", "code", "name"]),
      minimumFractionDigits: 2,
      maximumFractionDigits: 2,
    });
    // The names of some old currencies hold years, which are numbers too.
    if (!format.formatToParts(value).some((p) => p.type === "currency" && /\p{Nd}/u.test(p.value))) {
      print(locale, format.format(value), value);
    }
  }
}

function printDates(count) {
  const styles = ["full", "long", "medium"];
  for (let i = 0; i < count; i++) {
    const locale = dateLocales[i % dateLocales.length];
    // Several zones had other offsets before 2015.
    const time = new Date(Date.UTC(2015 + random(20), 0, 1 + random(365), 0, 0, random(86400)));
    const timeZone = pick(zonesOf(locale));
    const timeStyle = pick([undefined, "short", ...styles]);
    const text = new Intl.DateTimeFormat(locale, { dateStyle: pick(styles), timeStyle, timeZone }).format(time);

    const [day, clock] = time.toLocaleString("sv", { timeZone }).split(" ");
    let want = day;
    if (timeStyle === "short") {
      want += `T${clock.slice(0, 5)}:00`;
    } else if (timeStyle) {
      // IST and AST each name several zones, so no offset can be read from them.
      const hasOffset = timeStyle !== "medium" && !/\b[AI]ST\b/.test(text);
      want += `T${clock}${hasOffset ? offset(timeZone, time) : ""}`;
    }
    const needsHint = /^\p{Nd}{1,2}\p{Cf}?[/-]/u.test(text);
    print(locale, text, needsHint ? "dmy" : "", want);
  }
}

// printTable prints each key of table with its names, which collect adds for one locale.
function printTable(locales, collect) {
  const table = new Map();
  for (const locale of locales) {
    collect(locale, (key, name) => table.set(key, (table.get(key) ?? new Set()).add(name.toLowerCase())));
  }
  table.forEach((names, key) => print(key, ...names));
}

// Croatian is here because it gives some of the Polish and Czech names to other months.
function printMonths() {
  const numbersMonths = (locale) => ["ja", "ko", "vi", "zh"].includes(language(locale));
  printTable([...dateLocales.filter((locale) => !numbersMonths(locale)), "hr"], (locale, add) => {
    // These languages seldom shorten a month, and their short forms are words such as "pro" and "led".
    const widths = ["cs", "hr", "lt"].includes(locale) ? ["long"] : ["long", "short"];
    for (let month = 1; month <= 12; month++) {
      for (const width of widths) {
        for (const context of [{}, { day: "numeric", year: "numeric" }]) {
          const name = part(locale, { month: width, ...context }, new Date(2026, month - 1, 15), "month");
          if (!/\d/.test(name)) {
            add(`${language(locale)}\t${month}`, name);
          }
          if (locale === "he") {
            add(`he\t${month}`, `ב${name}`);
          }
        }
      }
    }
  });
}

function printWeekdays() {
  printTable(dateLocales, (locale, add) => {
    const widths = ["en", "ja", "ko", "zh"].includes(language(locale)) ? ["long", "short"] : ["long"];
    for (let day = 1; day <= 7; day++) {
      for (const weekday of widths) {
        add(language(locale), new Date(2026, 5, day).toLocaleString(locale, { weekday }));
      }
    }
  });
}

function printZones() {
  printTable(dateLocales, (locale, add) => {
    for (const timeZone of zonesOf(locale)) {
      for (const time of [Date.UTC(2018, 0, 15), Date.UTC(2018, 6, 15)]) {
        const name = part(locale, { timeZone, timeStyle: "full" }, time, "timeZoneName");
        if (!/\p{Nd}/u.test(name)) {
          add(offset(timeZone, time), name);
        }
      }
    }
  });
}

const commands = {
  amounts: printAmounts, dates: printDates, months: printMonths, weekdays: printWeekdays, zones: printZones,
};
const [command, count = 1000] = process.argv.slice(2);
if (!Object.hasOwn(commands, command)) {
  console.error(`usage: node intl.js ${Object.keys(commands).join("|")} [N]`);
  process.exit(2);
}
commands[command](Number(count));
