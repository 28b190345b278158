import type { z } from "zod";
import type { Db } from "./database";
import { decryptAtRest, encryptAtRest } from "./secrets";

/** Something that the operator chooses in the browser. Stored values must go on parsing, so add keys and rename none. */
export interface Setting<Value> {
  key: string;
  schema: z.ZodType<Value>;
  /** Until the operator chooses. */
  initial: Value;
}

export async function readSetting<Value>(db: Db, { key, schema, initial }: Setting<Value>): Promise<Value> {
  const stored = await db.setting.findUnique({ where: { key } });
  return stored ? schema.parse(JSON.parse(decryptAtRest(stored.value, `setting ${key}`))) : initial;
}

/** All are encrypted, since some hold a secret. */
export async function writeSetting<Value>(db: Db, { key }: Setting<Value>, value: Value): Promise<void> {
  const data = { key, value: encryptAtRest(JSON.stringify(value), `setting ${key}`) };
  await db.setting.upsert({ where: { key }, create: data, update: data });
}
