/** Windows editors and PowerShell's `>` write UTF-16, which they mark. Unmarked text is UTF-8. */
export function markedEncoding(start: Uint8Array): string {
  if (start[0] === 0xff && start[1] === 0xfe) return "utf-16le";
  return start[0] === 0xfe && start[1] === 0xff ? "utf-16be" : "utf-8";
}
