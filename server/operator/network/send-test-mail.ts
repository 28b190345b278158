import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { record } from "../../journal/record";
import { sendThrough } from "../../platform/mail";
import { mailFailureReason } from "../../platform/mail-failure";
import { readSetting } from "../../platform/settings";
import type { Network } from "../../platform/site";
import { asOperatorIn, INSTALLATION, type Operator } from "../../workspaces/operator";
import { mailSetting } from "./network-settings";

const TEXT = "The operator of a Carrel server sent this to try its mail settings. They work.\n";

/** Through the settings in force, and at once, so that the operator learns of a failure. */
export async function sendTestMail(operator: Operator, fixed: Network, to: string): Promise<void> {
  if (!z.regexes.html5Email.test(to)) throw new CarrelError("invalid_input", "Give one email address to send it to.");
  const mail = await asOperatorIn(operator, INSTALLATION, async (db) => {
    const inForce = fixed.mail ?? (await readSetting(db, mailSetting));
    if (!inForce) throw new CarrelError("conflict", "No mail server is set: save one first.");
    record(db, { type: "network.mail_tested", to });
    return inForce;
  });
  try {
    await sendThrough(mail, { to: { name: "", address: to }, subject: "A test message from Carrel", text: TEXT });
  } catch (error) {
    const { host, port } = mail.server;
    throw new CarrelError("provider_error", `Nothing was sent through ${host}:${port}: ${mailFailureReason(error)}.`);
  }
}
