const LANGUAGES = ["en", "en-GB", "de", "fr", "es", "it", "pt", "nl"];

let months: Map<string, number> | undefined;

function monthNames(): Map<string, number> {
  const names = new Map([["mrz", 3]]);
  for (const language of LANGUAGES) {
    for (const style of ["long", "short"] as const) {
      const format = new Intl.DateTimeFormat(language, { month: style, timeZone: "UTC" });
      for (let month = 1; month <= 12; month++) {
        const name = format.format(Date.UTC(2000, month - 1));
        names.set(name.toLowerCase().replace(".", ""), month);
      }
    }
  }
  return names;
}

/** From 1 to 12, or 0 for a word that names no month. */
export function monthNumber(name: string): number {
  months ??= monthNames();
  return months.get(name.toLowerCase()) ?? 0;
}
