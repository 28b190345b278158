const networkReasons: [code: RegExp, reason: string][] = [
  [/^ECONNREFUSED$/, "nothing is listening there"],
  [/^(ENOTFOUND|EAI_AGAIN)$/, "its name was not found"],
  [/TIMEOUT|TIMEDOUT/, "it did not answer in time"],
  [/CERT|SIGNATURE/, "its certificate is not trusted"],
  [/^ERR_SSL/, "it does not seem to speak HTTPS"],
  [/^E(HOST|NET)UNREACH$/, "there is no route to it"],
];

/** Why a host could not be reached, from the code of Node's or undici's error. */
export function networkReason(code: string): string {
  return networkReasons.find(([pattern]) => pattern.test(code))?.[1] ?? "the connection failed";
}
