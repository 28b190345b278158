const SIGNS = [
  /^ {0,3}(#{1,6}|[-*+]|\d{1,9}[.)]|>) +\S/m,
  /^ {0,3}(```|~~~)/m,
  /^[ |:]*-{3}[ |:-]*\r?$|^\| *:?-+:? *\|/m,
  /(^|[\s(])(\*\*?|~~|_)[^\s*_~]([^\n*_~]{0,500}[^\s*_~])?\2($|[\s.,:;!?)])/,
  /`[^`\n]{1,500}`/,
  /\[[^[\]\n]{0,500}\]\(([a-z]+:|[/#]|[\w/-]+\.\w)[^)\n]{0,2000}\)/,
];

/** Other text is pasted as it is, since reading it as Markdown would join its lines and eat its stars. */
export function looksLikeMarkdown(text: string): boolean {
  return SIGNS.some((sign) => sign.test(text));
}
