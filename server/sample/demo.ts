import { runAs } from "../platform/actor";
import type { NewSample } from "./build-sample";
import { buildUnlessPresent } from "./ensure-sample";

/** For `--demo`. The passwords are in the result and nowhere else, so it is undefined when the sample exists already. */
export function ensureDemo(): Promise<NewSample | undefined> {
  return runAs({ kind: "system" }, buildUnlessPresent);
}
