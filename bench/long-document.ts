const WORDS =
  "the team will review each region against its plan and report what changed before budgets for next quarter are set".split(
    " ",
  );

/** Markdown of about 500 words a page. Each has a heading and a list, and every fifth a table and code too. */
export function longDocument(pages: number): string[] {
  let next = 0;
  const words = (count: number): string =>
    Array.from({ length: count }, () => WORDS[(next = (next * 31 + 7) % 9973) % WORDS.length]).join(" ");
  const paragraph = (): string => `${words(30)} **${words(2)}** ${words(20)} [${words(2)}](/a) ${words(6)}.`;
  const row = (): string => `| ${words(2)} | ${words(1)} | ${words(1)} |`;
  const code = "select region, sum(amount) as total -- by region\nfrom orders where year = 2026 and state = 'paid'\n";
  return Array.from({ length: pages }, (_, page) =>
    [
      `## Page ${page + 1}`,
      ...Array.from({ length: 7 }, paragraph),
      Array.from({ length: 6 }, () => `- ${words(12)}`).join("\n"),
      ...(page % 5
        ? []
        : [[row(), "|-|-|-|", row(), row(), row(), row()].join("\n"), `\`\`\`sql\n${code.repeat(5)}\`\`\``]),
    ].join("\n\n"),
  );
}
