import { inInstallation } from "../../platform/database";
import type { MailSettings, SmtpServer } from "../../platform/mail-settings";
import type { Network } from "../../platform/site";
import { readChosenNetwork } from "./network-settings";

/** `fixed`: it comes from the environment, and cannot be changed here. */
export interface NetworkView {
  hosts: { host: string; fixed: boolean }[];
  mail: MailView | null;
}

interface MailView {
  host: string;
  port: number;
  encryption: SmtpServer["encryption"];
  user: string;
  certificate: string;
  from: string;
  fixed: boolean;
}

/** Field by field, so that the password is never among them. */
function viewOf({ server, from }: MailSettings, fixed: boolean): MailView {
  const { host, port, encryption, auth, certificate = "" } = server;
  return { host, port, encryption, user: auth?.user ?? "", certificate, from: `${from.name} <${from.address}>`, fixed };
}

export async function showNetwork(fixed: Network): Promise<NetworkView> {
  const chosen = await inInstallation(readChosenNetwork);
  const mail = fixed.mail ?? chosen.mail;
  return {
    hosts: [
      ...[...new Set(fixed.allowHosts)].map((host) => ({ host, fixed: true })),
      ...chosen.allowHosts.map((host) => ({ host, fixed: false })),
    ],
    mail: mail ? viewOf(mail, mail === fixed.mail) : null,
  };
}
