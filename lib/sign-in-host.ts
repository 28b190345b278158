export const SIGN_IN_SECONDS = 30 * 24 * 60 * 60;
export const MIN_PASSWORD_LENGTH = 10;

/** The refusal at which the sign-in form shows its second step. */
export const CODE_NEEDED = "Enter the code from your authenticator app, or a recovery code.";

/** The caller's network address. The host writes it over whatever the client sent. */
export const ADDRESS_HEADER = "x-carrel-address";

export interface Credentials {
  email: unknown;
  password: unknown;
  /** For the second factor. */
  code?: unknown;
  address: string;
  userAgent?: string | null;
}

/** What the auth route needs from the host. */
export interface SignInHost {
  siteUrl: string;
  secret: string;
  /** A refusal is a sentence for the person. */
  signIn: (credentials: Credentials) => Promise<{ signInId: string } | { refusal: string }>;
  signOut: (signInId: string) => Promise<void>;
  logFailure: (doing: string, error: unknown) => void;
}

const SLOT = Symbol.for("carrel.sign-in-host");

/** Next runs its own copy of each module, so the two sides meet in a global. */
const shared: typeof globalThis & { [SLOT]?: SignInHost } = globalThis;

export function setSignInHost(host: SignInHost): void {
  shared[SLOT] = host;
}

export function signInHost(): SignInHost {
  const host = shared[SLOT];
  if (!host) throw new Error("The pages are running without the host. Start Carrel with `carrel serve`.");
  return host;
}
