import { accessRequest } from "./access";
import { resolveFlags } from "./flags";
import { overview } from "./help";
import { escape, escapeWhole } from "./markdown";
import { isReadable, missingFields, neededFields, type Reading } from "./reading";
import { lackingReply, lockedReply, outsideReply, refusal, turnedDownReply } from "./refusals";
import { report } from "./report";
import { type Question, tokenize } from "./tokens";
import { listDatasets, QueryChanged, requestAccess, type Steps, ToolFailure } from "./tool-steps";
import { understand, type Understood } from "./understand";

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
    return `I could not finish, so there is no figure. ${escapeWhole(error.message)}`;
  }
}

function* answer(question: Question): Steps<string> {
  const datasets = yield* listDatasets();
  if (datasets.length === 0)
    return "This workspace has no datasets yet. Upload a file under Datasets, then ask me about it.";
  const help = overview(question, datasets);
  if (help !== undefined) return help;

  const understood = yield* understand(question, datasets);
  if ("reply" in understood) return understood.reply;
  const { reading } = understood;
  const { dataset } = reading;

  const locked = lockedReply(reading);
  if (locked !== undefined) return refusal(locked, understood);
  if (neededFields(reading).length === 0) {
    const reply = dataset.fields.some(isReadable) ? yield* run(understood) : undefined;
    const reason = `The asker cannot read any row of ${escape(dataset.name)} yet. Name the fields that you need, and I will ask ${escape(dataset.owner)} for them.`;
    return reply ?? refusal(reason, understood);
  }
  const reply = missingFields(reading).length === 0 ? yield* run(understood) : undefined;
  return reply ?? (yield* requestAndRun(question, understood));
}

/** The run's one request, for fields or for rows, and what follows the owner's decision. */
function* requestAndRun(question: Question, first: Understood): Steps<string> {
  const { reading } = first;
  try {
    const { status } = yield* requestAccess(accessRequest(reading, question.text));
    if (status !== "approved" && status !== "already_held") return refusal(turnedDownReply(reading, status), first);
  } catch (error) {
    // A locked field that is granted on some rows is listed like any other, so only the host can tell.
    if (!(error instanceof ToolFailure) || error.code !== "field_locked") throw error;
    return refusal(`${outsideReply(reading)} ${escape(error.message)}`, first);
  }

  // The values that could not be looked up may be readable now.
  const isOwn = ({ name }: { name: string }): boolean => name === reading.dataset.name;
  const again =
    reading.unmatched.length === 0 ? first : yield* understand(question, (yield* listDatasets()).filter(isOwn));
  if ("reply" in again) return again.reply;
  const hint =
    again.reading.unmatched.some(({ quoted }) => quoted) &&
    "A value in quotes is requested exactly as it is spelt. Ask without the quotes to request the other rows too.";
  return (
    (yield* run(again)) ??
    (yield* explainDenial(again)) ??
    refusal([outsideReply(again.reading), hint].filter(Boolean).join(" "), again)
  );
}

/** Undefined when the rows that the asker may read do not hold the answer. No query ever tests an unmatched value. */
function* run(understood: Understood): Steps<string | undefined> {
  if (understood.reading.unmatched.length > 0) return undefined;
  try {
    const resolved = yield* resolveFlags(understood.reading);
    if (typeof resolved !== "string") return yield* report(resolved, understood.notes);
    return (yield* explainDenial(understood)) ?? resolved;
  } catch (error) {
    if (error instanceof QueryChanged)
      return refusal(
        "The policy changed my query, so I give no figure. The table shows what the changed query returned.",
        understood,
      );
    if (!(error instanceof ToolFailure) || !["access_denied", "field_locked"].includes(error.code)) throw error;
    const denial = yield* explainDenial(understood);
    if (denial === undefined) throw error;
    return denial;
  }
}

/** Names what the asker lacks now, after an approval that was narrower than the request, or a grant that has ended. */
function* explainDenial(understood: Understood): Steps<string | undefined> {
  const dataset = (yield* listDatasets()).find(({ name }) => name === understood.reading.dataset.name);
  const now: Reading | undefined = dataset && { ...understood.reading, dataset };
  const reason = now && (lockedReply(now) ?? lackingReply(now));
  return reason && refusal(reason, understood);
}
