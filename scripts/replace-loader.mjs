/**
 * A loader that replaces a piece of a package's code as the pages are built. It fails the build when an upgrade has
 * removed that piece.
 *
 * @this {{ getOptions(): { find: string, replace: string }, resourcePath: string }}
 * @param {string} source
 */
export default function replaceLoader(source) {
  const { find, replace } = this.getOptions();
  if (!source.includes(find)) throw new Error(`${this.resourcePath} no longer holds ${find}: see next.config.mjs.`);
  return source.replaceAll(find, replace);
}
