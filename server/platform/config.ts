import path from "node:path";
import envPaths from "env-paths";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";

export interface Config {
  home: string;
  host: string;
  /** 0 takes any free port. */
  port: number;
  /** The public origin, when it is not simply the host and port. */
  publicUrl: string | undefined;
  databaseUrl: string | undefined;
  secret: string | undefined;
  /** Private hosts, as `host` or `host:port`, that models may call. */
  allowHosts: string[];
}

const settingsSchema = z.object({
  CARREL_HOME: z.string().optional(),
  HOST: z.string().default("127.0.0.1"),
  PORT: z.coerce.number("a port number from 0 to 65535").int().min(0).max(65_535).default(3000),
  CARREL_URL: z.url({ protocol: /^https?$/, error: "an address such as https://carrel.example.com" }).optional(),
  DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/, error: "a postgres:// address" }).optional(),
  CARREL_SECRET: z.string().min(32, "at least 32 characters long").optional(),
  CARREL_ALLOW_HOSTS: z.string().default(""),
});

export function readConfig(env: Record<string, string | undefined>): Config {
  const parsed = settingsSchema.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new CarrelError("invalid_input", `${String(issue?.path[0])} must be ${issue?.message ?? "valid"}.`);
  }
  const settings = parsed.data;
  return {
    home: path.resolve(settings.CARREL_HOME ?? envPaths("carrel", { suffix: "" }).data),
    host: settings.HOST,
    port: settings.PORT,
    publicUrl: settings.CARREL_URL && new URL(settings.CARREL_URL).origin,
    databaseUrl: settings.DATABASE_URL,
    secret: settings.CARREL_SECRET,
    allowHosts: settings.CARREL_ALLOW_HOSTS.split(",")
      .map((host) => host.trim().toLowerCase())
      .filter(Boolean),
  };
}
