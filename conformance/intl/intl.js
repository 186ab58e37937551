// Prints what Intl writes in many locales, for the packages that read numbers and dates.
//
//   node intl.js amounts N   N amounts of money, each with its locale and its value
//   node intl.js compact N   the same for numbers with scales, such as 1.2K and 3 Mio.
//   node intl.js scales      the table internal/data/number/scales.tsv
//   node intl.js dates N     N dates, each with its locale, its hint and what it may be read as
//   node intl.js times N     the same, with periods of the day and with offsets in each spelling
//   node intl.js months      the table internal/data/date/months.tsv
//   node intl.js weekdays    the table internal/data/date/weekdays.tsv
//   node intl.js periods     the table internal/data/date/periods.tsv
//   node intl.js zones       the table internal/data/date/zones.tsv
//
// The samples are seeded. Each package's testdata has small ones, and its tests take a larger:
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

function printCompact(count) {
  for (let i = 0; i < count; i++) {
    const locale = dateLocales[i % dateLocales.length];
    const value = (10 + random(90)) * 10 ** (2 + random(10));
    const text = value.toLocaleString(locale, { notation: "compact", compactDisplay: pick(["short", "long"]) });
    // These are units as well, have two meanings in one language, or have no digits.
    if (!/\d\s?(m|t\.?|L|G|kM|mM|Bi)$|কো$|^\P{Nd}+$/u.test(text)) {
      print(locale, text, value);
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

function printTimes(count) {
  const zones = words("America/St_Johns America/Denver Asia/Kathmandu Asia/Tokyo Pacific/Kiritimati Europe/Berlin");
  for (let i = 0; i < count; i++) {
    const locale = dateLocales[i % dateLocales.length];
    const time = new Date(Date.UTC(2026, 0, 1 + random(365), 0, random(1440)));
    const options = {
      year: "numeric", month: "long", day: "numeric", hour: "numeric", minute: "2-digit", hourCycle: "h12",
      dayPeriod: pick(["long", "short", undefined]), timeZone: pick(zones),
      timeZoneName: pick(["shortOffset", "longOffset", undefined]),
    };
    const text = time.toLocaleString(locale, options);
    const [day, clock] = time.toLocaleString("sv", { timeZone: options.timeZone }).split(" ");
    // Intl's Arabic calls the hour after midnight "in the evening", by which people mean that after noon.
    if (!text.includes("في المساء")) {
      print(locale, text, "", `${day}T${clock}${options.timeZoneName ? offset(options.timeZone, time) : ""}`);
    }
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

// printScales leaves out names such as "mil millones", which are read as the product of their words.
function printScales() {
  printTable(dateLocales, (locale, add) => {
    const hasBothMarks = ["ar", "es"].includes(language(locale));
    const mark = (0.5).toLocaleString(hasBothMarks ? locale : language(locale)).includes(",") ? "," : ".";
    for (const compactDisplay of ["short", "long"]) {
      const format = new Intl.NumberFormat(locale, { notation: "compact", compactDisplay, numberingSystem: "latn" });
      for (let power = 3; power <= 13; power++) {
        for (const lead of [1, 1.5, 2, 3, 5]) {
          const parts = format.formatToParts(lead * 10 ** power);
          const textOf = (type) => parts.filter((p) => p.type === type).map((p) => p.value).join(" ");
          const name = textOf("compact").replace(/[.॰]$|\p{Cf}/gu, "");
          const digits = textOf("integer").replace(" ", "").length;
          const isOneWord = /^[\p{L}\p{M}]+$/u.test(name) && !/^\p{sc=Han}./u.test(name);
          const isUnit = /^(km|g|mm)$/i.test(name);
          if (digits > 0 && isOneWord && !isUnit) {
            add(`${language(locale)}\t${mark}\t${power - digits + 1}`, name);
          }
        }
      }
    }
  });
}

// periodOf says how the hours from 1 to 12 are read beside a name that Intl gives to those hours of the day.
function periodOf(hours) {
  const first = Math.min(...hours);
  const last = Math.max(...hours);
  if (first <= 1 && (last <= 5 || last === 23)) {
    return "night";
  }
  if (last < 12) {
    return "am";
  }
  if (last < 17) {
    return "midday";
  }
  return first >= 16 && last >= 20 ? "evening" : "pm";
}

function printPeriods() {
  printTable(dateLocales, (locale, add) => {
    for (const dayPeriod of [undefined, "long", "short"]) {
      const hoursByName = new Map();
      for (let hour = 0; hour < 24; hour++) {
        for (const minute of [0, 30]) {
          const options = { hour: "numeric", minute: "2-digit", hourCycle: "h12", dayPeriod };
          const name = part(locale, options, new Date(2026, 0, 1, hour, minute), "dayPeriod");
          hoursByName.set(name, [...(hoursByName.get(name) ?? []), hour]);
        }
      }
      for (const [name, hours] of hoursByName) {
        if (locale === "en" || !/^[ap]\W*m\W*$/i.test(name)) {
          add(`${language(locale)}\t${periodOf(hours)}`, name);
        }
      }
    }
  });
}

function printZones() {
  printTable(dateLocales, (locale, add) => {
    const anOffset = part(locale, { timeZone: "Asia/Tokyo", timeZoneName: "longOffset" }, 0, "timeZoneName");
    add("Z", anOffset.match(/\p{L}+/u)[0]);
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
  amounts: printAmounts, compact: printCompact, scales: printScales, dates: printDates, times: printTimes,
  months: printMonths, weekdays: printWeekdays, periods: printPeriods, zones: printZones,
};
const [command, count = 1000] = process.argv.slice(2);
if (!Object.hasOwn(commands, command)) {
  console.error(`usage: node intl.js ${Object.keys(commands).join("|")} [N]`);
  process.exit(2);
}
commands[command](Number(count));
