export const UNKNOWN_TYPE = "application/octet-stream";

const SIGNATURES: Record<string, RegExp> = {
  "image/png": /^\x89PNG\r\n/,
  "image/jpeg": /^\xff\xd8\xff/,
  "image/gif": /^GIF8[79]a/,
  "image/webp": /^RIFF.{4}WEBP/s,
  "image/avif": /^.{4}ftypavi[fs]/s,
};

const XML_PREAMBLE = /^\xef\xbb\xbf|<\?[^>]*\?>|<!--.*?-->|<!DOCTYPE svg[^>[]*(\[[^\]]*\])?\s*>/gs;

/** From the first bytes. A file's name and what its sender calls it count for nothing. */
export function mediaTypeOf(bytes: Buffer): string {
  const start = bytes.toString("latin1", 0, 4096);
  if (/^\s*<svg[\s>]/.test(start.replace(XML_PREAMBLE, ""))) return "image/svg+xml";
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0] ?? UNKNOWN_TYPE;
}
