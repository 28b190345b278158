import { type Limit, networkOf, takePoint } from "../workspaces/limit-failures";

const seconds = 60 * 60;
const FROM_NETWORK: Limit = { kind: "sign-up", points: 20, seconds, tooMany: "sign-ups from your network address" };
const TO_MAILBOX: Limit = { kind: "sign-up mail", points: 3, seconds, tooMany: "emails to that address" };

/** Counts successes too. Give `email` when one is to be sent. */
export async function limitSignUps({ address, email }: { address: string; email?: string }): Promise<void> {
  await takePoint(FROM_NETWORK, networkOf(address));
  if (email !== undefined) await takePoint(TO_MAILBOX, email);
}
