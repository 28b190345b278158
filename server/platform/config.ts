import path from "node:path";
import envPaths from "env-paths";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { type MailSettings, parseSender, parseSmtpUrl } from "./mail-settings";
import { type AddressRange, parseTrustedProxies } from "./trusted-proxies";

export interface Config {
  home: string;
  host: string;
  /** 0 takes any free port. */
  port: number;
  /** The public origin, when it is not simply the host and port. */
  publicUrl: string | undefined;
  databaseUrl: string | undefined;
  secret: string | undefined;
  /** Private hosts, as `host` or `host:port`, that models and live datasets may call. */
  allowHosts: string[];
  mail: MailSettings | undefined;
  /** Whose `X-Forwarded-For` is believed. */
  trustedProxies: AddressRange[] | undefined;
  callsAMinute: number | undefined;
}

function splitHosts(list: string): string[] {
  return list
    .split(",")
    .map((host) => host.trim().toLowerCase())
    .filter(Boolean);
}

function isOrigin(text: string): boolean {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return false;
  const { href, origin } = new URL(text);
  return href === `${origin}/`;
}

/** `host` or `host:port`. */
export function isHost(text: string): boolean {
  return !/[\s/*]/.test(text) && (isOrigin(`http://${text}`) || isOrigin(`http://[${text}]`));
}

/** Each message completes "NAME must be". None repeats the value, which may hold a password. */
const settingsSchema = z.object({
  CARREL_HOME: z.string().optional(),
  HOST: z.string().default("127.0.0.1"),
  PORT: z
    .string()
    .refine((text) => /^\d+$/.test(text) && Number(text) <= 65_535, "a number from 0 to 65535")
    .transform(Number)
    .default(3000),
  CARREL_URL: z.string().refine(isOrigin, "an address without a path, such as https://carrel.example.com").optional(),
  DATABASE_URL: z
    .string()
    .refine(
      (text) => /^postgres(ql)?:\/\//.test(text) && URL.canParse(text.replace("@/", "@socket/")),
      "an address such as postgres://user:password@host:5432/database",
    )
    .optional(),
  CARREL_SECRET: z.string().trim().min(32, "at least 32 characters long").optional(),
  CARREL_ALLOW_HOSTS: z
    .string()
    .transform(splitHosts)
    .refine((hosts) => hosts.every(isHost), "a comma-separated list of host or host:port, such as localhost:11434")
    .default([]),
  CARREL_TRUSTED_PROXIES: z
    .string()
    .transform((list) => parseTrustedProxies(splitHosts(list)))
    .refine(Boolean, "a comma-separated list of the proxies' IP addresses or ranges, such as 127.0.0.1,10.0.0.0/8")
    .optional(),
  CARREL_RATE_LIMIT: z
    .string()
    .refine(
      (text) => /^\d{1,9}$/.test(text) && (Number(text) === 0 || Number(text) >= 100),
      "a number of calls a minute from 100 up, or 0 for no limit",
    )
    .transform(Number)
    .optional(),
  CARREL_SMTP_URL: z
    .string()
    .transform(parseSmtpUrl)
    .refine(Boolean, "an address such as smtp://user:password@host:587, with the user and password percent-encoded")
    .optional(),
  CARREL_MAIL_FROM: z
    .string()
    .transform(parseSender)
    .refine(Boolean, "one sender, such as Carrel <carrel@example.com>")
    .optional(),
});

/** Root's own home is closed to the unprivileged user that the database runs as. */
function defaultHome(): string {
  if (process.getuid?.() !== 0) return envPaths("carrel", { suffix: "" }).data;
  return process.platform === "darwin" ? "/Library/Application Support/carrel" : "/var/lib/carrel";
}

/** An empty setting counts as unset. */
export function readConfig(env: Record<string, string | undefined>): Config {
  const parsed = settingsSchema.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new CarrelError("invalid_input", `${String(issue?.path[0])} must be ${issue?.message ?? "valid"}.`);
  }
  const settings = parsed.data;
  const { CARREL_SMTP_URL: server, CARREL_MAIL_FROM: from } = settings;
  if (server && !from) throw new CarrelError("invalid_input", "CARREL_MAIL_FROM must be set when CARREL_SMTP_URL is.");
  return {
    home: path.resolve(settings.CARREL_HOME ?? defaultHome()),
    host: settings.HOST,
    port: settings.PORT,
    publicUrl: settings.CARREL_URL && new URL(settings.CARREL_URL).origin,
    databaseUrl: settings.DATABASE_URL,
    secret: settings.CARREL_SECRET,
    allowHosts: settings.CARREL_ALLOW_HOSTS,
    trustedProxies: settings.CARREL_TRUSTED_PROXIES,
    callsAMinute: settings.CARREL_RATE_LIMIT,
    mail: server && from && { server, from },
  };
}
