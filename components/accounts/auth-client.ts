import { UNREACHABLE } from "../api/create-client";
import { clearUnsent, listUnsent } from "../unsent/unsent-store";
import { forgetSeeds } from "./remembered-seed";

interface Answer {
  csrfToken?: string;
  url?: string;
  error?: { message: string };
}

async function call(action: string, init?: RequestInit): Promise<Answer> {
  const body: unknown = await fetch(`/api/auth/${action}`, init)
    .then((response) => response.json())
    .catch((cause: unknown) => {
      throw new Error(UNREACHABLE, { cause });
    });
  const answer = Object(body) as Answer;
  if (answer.error) throw new Error(answer.error.message);
  return answer;
}

/** next-auth's own client leaves the page when the server is unreachable, and loses the reason for a refused origin. */
async function post(action: string, fields: Record<string, string>): Promise<void> {
  const { csrfToken = "" } = await call("csrf");
  const { url } = await call(action, {
    method: "POST",
    headers: { "x-auth-return-redirect": "1" },
    body: new URLSearchParams({ ...fields, csrfToken }),
  });
  const outcome = url === undefined ? undefined : new URL(url).searchParams;
  if (outcome && !outcome.has("error")) return;
  throw new Error(outcome?.get("code") ?? "That did not work. Check that this browser accepts cookies, and try again.");
}

export function signIn({
  email,
  password,
  code = "",
}: {
  email: string;
  password: string;
  code?: string;
}): Promise<void> {
  return post("callback/credentials", { email, password, code });
}

let signingOut = false;

/** The server ends the sign-in before `signOut` leaves the page, and nothing else should leave it first. */
export function isSigningOut(): boolean {
  return signingOut;
}

async function mayLoseUnsent(): Promise<boolean> {
  if (listUnsent().length === 0) return true;
  const { confirmSignOut } = await import("../unsent/confirm-sign-out").catch((cause: unknown) => {
    throw new Error(UNREACHABLE, { cause });
  });
  return confirmSignOut();
}

/** Loads a fresh page, so that nothing of this person stays in memory. `alsoEnd` runs once they have agreed to leave. */
export async function signOut(nextPath = "/sign-in", alsoEnd?: () => Promise<void>): Promise<void> {
  if (!(await mayLoseUnsent())) return;
  forgetSeeds();
  signingOut = true;
  try {
    await alsoEnd?.();
    await post("signout", {});
  } catch (error) {
    signingOut = false;
    throw error;
  }
  clearUnsent();
  location.assign(nextPath);
}
