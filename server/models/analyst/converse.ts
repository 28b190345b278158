import { accessRequest, fieldNames, lockedReply } from "./access";
import { describeReading } from "./describe";
import { resolveFlags } from "./flags";
import { overview } from "./help";
import { escape, paragraphs } from "./markdown";
import { isReadable, neededFields, type Reading } from "./reading";
import { report } from "./report";
import { type Question, tokenize } from "./tokens";
import { listDatasets, requestAccess, type Steps, ToolFailure } from "./tool-steps";
import { understand } from "./understand";

const MAX_CHARACTERS = 1000;
const MAX_TOKENS = 60;

/** A whole run, from the question to the reply in Markdown. */
export function* converse(text: string, today: string): Steps<string> {
  const tokens = text.length > MAX_CHARACTERS ? undefined : tokenize(text);
  if (!tokens || tokens.length > MAX_TOKENS)
    return `That is too long for me. Ask one question of up to ${MAX_TOKENS} words.`;
  try {
    return yield* answer({ text, tokens, today });
  } catch (error) {
    if (!(error instanceof ToolFailure)) throw error;
    return `I could not finish, so there is no figure. ${escape(error.message)}`;
  }
}

function* answer(question: Question): Steps<string> {
  const datasets = yield* listDatasets();
  if (datasets.length === 0)
    return "This workspace has no datasets yet. Upload a CSV file under Datasets, then ask me about it.";
  const help = overview(question, datasets);
  if (help !== undefined) return help;

  const understood = yield* understand(question, datasets);
  if ("reply" in understood) return understood.reply;
  const { reading, notes } = understood;
  const { dataset } = reading;
  const refuse = (reason: string): string => paragraphs([describeReading(reading), ...notes].join(" "), reason);

  const locked = lockedReply(reading);
  if (locked !== undefined) return refuse(locked);
  const missing = neededFields(reading).filter((field) => !isReadable(field));
  if (missing.length === 0) {
    if (dataset.fields.some(isReadable)) return yield* run(reading, notes);
    return refuse(
      `You cannot read any field of ${escape(dataset.name)} yet. Name the fields that you need, and I will ask ${escape(dataset.owner)} for them.`,
    );
  }

  const { status, owner } = yield* requestAccess(accessRequest(reading, question.text));
  if (status === "denied")
    return refuse(`The owner, ${escape(owner)}, denied the request for ${fieldNames(missing)}, so I have no answer.`);
  if (status === "withdrawn")
    return refuse(`The request for ${fieldNames(missing)} was withdrawn, so I have no answer.`);
  if (reading.unchecked.length === 0) return yield* run(reading, notes);

  // The values that were taken as typed can be looked up now.
  const again = yield* understand(
    question,
    (yield* listDatasets()).filter(({ name }) => name === dataset.name),
  );
  return "reply" in again ? again.reply : yield* run(again.reading, again.notes);
}

function* run(reading: Reading, notes: string[]): Steps<string> {
  try {
    const resolved = yield* resolveFlags(reading);
    if (typeof resolved !== "string") return yield* report(resolved, notes);
    return (yield* explainDenial(reading)) ?? resolved;
  } catch (error) {
    if (!(error instanceof ToolFailure) || !["access_denied", "field_locked"].includes(error.code)) throw error;
    const denial = yield* explainDenial(reading);
    if (denial === undefined) throw error;
    return denial;
  }
}

/** Names what the asker lacks now, after an approval that was narrower than the request, or a grant that has ended. */
function* explainDenial(reading: Reading): Steps<string | undefined> {
  const dataset = (yield* listDatasets()).find(({ name }) => name === reading.dataset.name);
  const missing = dataset ? neededFields({ ...reading, dataset }).filter((field) => !isReadable(field)) : [];
  if (!dataset || missing.length === 0) return undefined;
  const lacking = `Your access does not include ${fieldNames(missing)}, so I have no answer. The owner, ${escape(dataset.owner)}, can grant more.`;
  return paragraphs(describeReading(reading), lockedReply({ ...reading, dataset }) ?? lacking);
}
