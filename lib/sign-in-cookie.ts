/** next-auth also uses the cookie's name as the salt of its token, so both sides must agree on it. */
export function signInCookieName(siteUrl: string): string {
  return siteUrl.startsWith("https:") ? "__Secure-carrel.sign-in" : "carrel.sign-in";
}
