/** The sign-in page, set to come back to `path`. */
export function signInHref(path: string): string {
  return `/sign-in?${new URLSearchParams({ next: path }).toString()}`;
}

/** Anyone can write a link to the sign-in page, so it leads on only to this server's own pages. */
export function returnPath(search: string): string {
  const next = new URLSearchParams(search).get("next") ?? "";
  return /^\/(w|invite)(\/[\w-]+)+(\?[\w=&%-]*)?$/.test(next) ? next : "/";
}
