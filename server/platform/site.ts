import type { MailSettings } from "./mail-settings";

export interface Site {
  /** The origin that people reach this server at, without a trailing slash. */
  url: string;
  allowHosts: readonly string[];
  /** Without it, no email is sent. */
  mail?: MailSettings;
}

let current: Site | undefined;

/** Called once the server listens, since only then is its port known. */
export function setSite(site: Site): void {
  current = site;
}

export function site(): Site {
  if (!current) throw new Error("The server is not listening yet.");
  return current;
}
