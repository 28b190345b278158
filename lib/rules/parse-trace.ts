import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { type FlowEvent, flowOps } from "./flow-event";

function name(key: string): z.ZodString {
  const error = `"${key}" must be text that is not empty`;
  return z.string({ error }).min(1, { error });
}

const badArgs = { error: '"args" must be a list of texts' };
const eventSchema = z.object(
  {
    op: z.enum(flowOps, { error: `"op" must be one of ${flowOps.join(", ")}` }),
    agent: name("agent"),
    target: name("target"),
    args: z.array(z.string(badArgs), badArgs).nullish(),
    exit: z.int({ error: '"exit" must be a whole number' }).nullish(),
  },
  { error: "each line must hold one object, with an op, an agent and a target" },
);

function parseEvent(json: string, line: number): FlowEvent {
  const refuse = (cause: string): CarrelError =>
    new CarrelError("invalid_input", `The trace has a bad event at line ${line}: ${cause}.`);
  let given: unknown;
  try {
    given = JSON.parse(json);
  } catch {
    throw refuse("it is not JSON. Write one whole object on each line");
  }
  const parsed = eventSchema.safeParse(given);
  if (!parsed.success) throw refuse([...new Set(parsed.error.issues.map(({ message }) => message))].join("; "));
  const { args, exit, ...event } = parsed.data;
  return { ...event, args: args ?? undefined, exit: exit ?? undefined };
}

/** Reads JSON Lines. A blank line is no event, but an error counts it, so as to name the line that an editor shows. */
export function parseTrace(text: string): FlowEvent[] {
  return text.split(/\r\n?|\n/).flatMap((line, index) => (line.trim() ? parseEvent(line.trim(), index + 1) : []));
}
