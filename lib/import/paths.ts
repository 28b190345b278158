// Paths here have "/" between their parts, on every system.

const MARKDOWN_ENDING = /\.(md|markdown|mdown|mkd|mdx)$/i;

export const MAX_MARKDOWN_CHARACTERS = 500_000;
export const MARKDOWN_TOO_LONG = "A room can start from at most 500,000 characters of Markdown.";
/** No encoding takes more than four bytes for a character. */
export const MAX_MARKDOWN_BYTES = 4 * (MAX_MARKDOWN_CHARACTERS + 1);

export const isMarkdownName = (path: string): boolean => MARKDOWN_ENDING.test(path);
export const isImageName = (path: string): boolean => /\.(png|jpe?g|gif|webp|avif|svg)$/i.test(path);

/** Version control, settings, secrets and installed packages are no part of anyone's notes. */
export const isPassedOver = (name: string): boolean => /^\.|^(node_modules|__MACOSX)$/.test(name);

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const folderOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf("/"), 0));
export const withoutEnding = (path: string): string => path.replace(MARKDOWN_ENDING, "");

/** Windows and macOS find a file whatever its case, and macOS spells accents in two ways. */
export const looseKey = (path: string): string => path.normalize().toLowerCase();

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The path that an address in the file `from` means. One that starts with "/" starts from `root`. */
export function resolveAddress(address: string, from: string, root = folderOf(from)): string | undefined {
  const written = decoded(address.replace(/[?#].*/s, "")).replaceAll("\\", "/");
  const start = written.startsWith("/") ? root : folderOf(from);
  const parts = start ? start.split("/") : [];
  for (const part of written.split("/")) {
    if (part === "..") {
      if (!parts.pop()) return undefined;
    } else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}
