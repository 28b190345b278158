import { ownPath } from "@/lib/own-path";

/** The sign-in page, set to come back to `path`. */
export function signInHref(path: string): string {
  return `/sign-in?${new URLSearchParams({ next: path }).toString()}`;
}

export function returnPath(search: string): string {
  return ownPath(new URLSearchParams(search).get("next"));
}
