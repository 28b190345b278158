import { parentPort, workerData } from "node:worker_threads";
import { CarrelError } from "@/lib/errors";
import { conversions } from "./conversions";

const { name, input } = workerData as { name: keyof typeof conversions; input: never };
try {
  parentPort?.postMessage({ output: conversions[name](input) });
} catch (error) {
  if (!(error instanceof CarrelError)) throw error;
  parentPort?.postMessage({ refusal: { code: error.code, message: error.message } });
}
