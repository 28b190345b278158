import { budgetSentences } from "./budget-sentences";
import type { Words } from "./entry-words";

const spaced = (code: string): string => code.replaceAll("_", " ");
const aside = (text: string): string => (text ? ` (${spaced(text)})` : "");
const part = (w: Words, detail = "fieldIds"): string =>
  w.fields(detail) ? `${w.fields(detail)} of ${w.dataset}` : w.dataset;
const call = (w: Words): string => `${w.agent}’s call to ${w.tool}`;
const workspace = (w: Words): string => (w.text("slug") ? `the workspace “${w.text("slug")}”` : "the workspace");
const asRole = (w: Words): string => (w.text("role") === "admin" ? "an admin" : "a member");

const deniedBy: Record<string, string> = {
  tools: "the agent’s list of tools",
  contract: "the tool’s contract",
  policy: "policy",
  rule: "a flow rule",
  destination: "the destination’s allowance",
  breaker: "the circuit breaker",
  limit: "the run’s limit",
  approver: "its approver",
  timeout: "a timeout",
};

const verifiers: Record<string, string> = { sso: "single sign-on", operator: "the operator" };

const allowed: Record<string, string> = {
  invite: "only those invited",
  domains: "anyone at the listed domains",
  anyone: "anyone",
  operator: "only the operator",
  admins: "any workspace’s admins",
};

function signOnRules(w: Words): string {
  const whom = (detail: string): string => allowed[w.text(detail)] ?? w.text(detail);
  return `${w.who} let ${whom("signUp")} sign up, and ${whom("createWorkspace")} create a workspace`;
}

function denied(w: Words): string {
  const [by, code] = [w.text("by"), w.text("code")];
  // "forbidden" says no more than "denied" does.
  return `${call(w)} was denied${by && ` by ${deniedBy[by] ?? by}`}${code === "forbidden" ? "" : aside(code)}`;
}

function shared(w: Words): string {
  const [whom, role] = w.text("personId") ? [w.person("personId"), w.text("role")] : ["everyone", w.text("everyone")];
  return role
    ? `${w.who} shared ${w.room} with ${whom}, as ${role}`
    : `${w.who} stopped sharing ${w.room} with ${whom}`;
}

function finished(w: Words): string {
  const took = w.text("durationMs") && ` in ${Math.round(Number(w.text("durationMs")))} ms`;
  if (w.text("outcome") === "waiting") return `${call(w)} is waiting`;
  return w.text("outcome") === "done" ? `${call(w)} finished${took}` : `${call(w)} failed${aside(w.text("code"))}`;
}

/** By type. A type that is not here is spelled out from its name. */
export const sentences: Record<string, (w: Words) => string> = {
  "workspace.created": (w) => `${w.who} created ${w.text("workspaceId") ? workspace(w) : "the workspace"}`,
  "workspace.suspended": (w) => `${w.who} suspended ${workspace(w)}`,
  "workspace.resumed": (w) => `${w.who} resumed ${workspace(w)}`,
  "workspace.exported": (w) =>
    `${w.who} exported ${workspace(w)}${w.text("extent") === "everything" ? ", with every cell and private room" : ""}`,
  "workspace.deletion_begun": (w) => `${w.who} began to delete ${workspace(w)}`,
  "workspace.deleted": (w) =>
    `${w.who} deleted ${workspace(w)}, whose journal ended at entry ${w.text("lastEntry") || 0}`,
  "quotas.changed": (w) => `${w.who} changed the quotas of ${workspace(w)}`,
  "quotas.defaults_changed": (w) => `${w.who} changed the server’s default quotas`,
  "sample.created": (w) => `${w.who} built the sample company`,
  "sample.claimed": () => "The operator claimed the sample company",
  "sample.part_played": (w) => `The operator began to play ${w.person("personId")}`,
  "member.added": (w) => `${w.person("personId")} joined as ${asRole(w)}`,
  "member.role_changed": (w) =>
    w.who === w.person("personId")
      ? `${w.who} became ${asRole(w)}`
      : `${w.who} made ${w.person("personId")} ${asRole(w)}`,
  "member.renamed": (w) => `A member changed their name to ${w.text("name")}`,
  "member.password_changed": (w) => `${w.person("personId")} changed their password`,
  "member.removed": (w) => `${w.who} deactivated ${w.person("personId")}`,
  "member.left": (w) => `${w.person("personId")} left the workspace`,
  "member.reactivated": (w) => `${w.who} reactivated ${w.person("personId")}`,
  "account.signed_in": (w) =>
    `${w.person("personId")} signed in with ${w.text("method") === "sso" ? "single sign-on" : "a password"}`,
  "account.sign_in_ended": (w) => `${w.person("personId")} signed another browser out`,
  "account.signed_out_everywhere": (w) =>
    `${w.person("personId")} signed out everywhere${w.text("keptThisOne") === "true" ? " else" : ""}`,
  "account.reset_link_made": (w) => `${w.who} made a link to reset the password of ${w.person("personId")}`,
  "account.password_reset": (w) =>
    `${w.person("personId")}’s password was reset with ${w.text("link") === "email" ? "an emailed" : "the operator’s"} link`,
  "account.second_factor_on": (w) => `${w.person("personId")} turned their second factor on`,
  "account.second_factor_off": (w) => `${w.person("personId")} turned their second factor off`,
  "account.second_factor_removed": (w) => `${w.who} removed the second factor of ${w.person("personId")}`,
  "account.recovery_codes_renewed": (w) => `${w.person("personId")} made new recovery codes`,
  "account.recovery_code_used": (w) => `${w.person("personId")} used a recovery code, and has ${w.text("left")} left`,
  "account.signed_up": (w) => `${w.person("personId")} signed up`,
  "account.email_verified": (w) =>
    `The address of ${w.person("personId")} was verified by ${verifiers[w.text("by")] ?? "email"}`,
  "account.sso_linked": (w) => `The account of ${w.person("personId")} was linked to ${w.text("issuer")}`,
  "account.sso_unlinked": (w) => `The account of ${w.person("personId")} was unlinked from single sign-on`,
  "sign_on.provider_set": (w) => `${w.who} set up single sign-on with ${w.text("issuer")}`,
  "sign_on.provider_removed": (w) => `${w.who} removed single sign-on with ${w.text("issuer")}`,
  "sign_on.passwords_set": (w) => `${w.who} switched passwords ${w.text("passwords") === "true" ? "on" : "off"}`,
  "sign_on.rules_set": signOnRules,
  "invite.created": (w) => `${w.who} made an invite for ${asRole(w)}`,
  "invite.accepted": (w) => `${w.person("personId")} accepted an invite`,
  "invite.revoked": (w) => `${w.who} revoked an invite${aside(w.text("cause"))}`,
  "api_key.created": (w) => `An API key was made for ${w.person("personId")}`,
  "api_key.revoked": (w) => `${w.who} revoked an API key of ${w.person("personId")}${aside(w.text("cause"))}`,
  "agent_key.created": (w) => `${w.who} made the agent key “${w.text("name")}”`,
  "agent_key.scoped": (w) => `${w.who} gave the agent key “${w.text("name")}” ${part(w)}`,
  "agent_key.revoked": (w) =>
    `${w.who} revoked the agent key “${w.text("name")}” of ${w.person("personId")}${aside(w.text("cause"))}`,
  "model.secret_replaced": (w) => `${w.who} set a new secret for ${w.model}`,
  "model.secret_removed": (w) => `${w.who} removed the secret of ${w.model}`,
  "owner-key.created": (w) => `${w.person("personId")} created their owner key`,
  "owner-key.rewrapped": (w) => `${w.person("personId")} changed their owner key’s passphrase`,
  "owner-key.discarded": (w) => `${w.person("personId")} discarded their owner key`,

  "journal.key_rotated": (w) => `${w.who} rotated the journal’s signing key`,
  "journal.key_adopted": () => "The new signing key took over",
  "journal.webhook_set": (w) => `${w.who} set the journal to stream to ${w.text("origin")}`,
  "journal.webhook_retried": (w) => `${w.who} had the journal’s webhook tried again`,
  "journal.webhook_removed": (w) => `${w.who} stopped streaming the journal to ${w.text("origin")}`,
  "network.host_allowed": (w) => `${w.who} allowed calls to the private host ${w.text("host")}`,
  "network.host_removed": (w) => `${w.who} stopped allowing calls to ${w.text("host")}`,
  "network.mail_set": (w) => `${w.who} set email to go through ${w.text("host")}, port ${w.text("port")}`,
  "network.mail_removed": (w) => `${w.who} removed the mail server ${w.text("host")}`,
  "network.mail_tested": (w) => `${w.who} asked for a test message to ${w.text("to")}`,
  "policy.changed": (w) => `${w.who} saved version ${w.text("version")} of the policy`,
  "policy.mark_cleared": (w) =>
    `${w.who} cleared the mark ${w.text("mark")} from ${w.text("on") === "room" ? w.room : "an endpoint"}`,

  "room.created": (w) => `${w.who} created ${w.room}`,
  "room.shared": shared,
  "room.moved": (w) => `${w.who} moved ${w.room}`,
  "room.trashed": (w) => `${w.who} moved ${w.room} to the trash`,
  "room.restored": (w) => `${w.who} restored ${w.room} from the trash`,
  "room.deleted": (w) => `${w.who} deleted a room for good`,
  "room.file_deleted": (w) => `${w.who} deleted a file of ${w.room}`,
  "room.versionRestored": (w) => `${w.who} restored version ${w.text("version")} of ${w.room}`,
  "room.historyCleared": (w) => `${w.who} cleared the history of ${w.room}`,
  "block.edited": (w) => `${w.who} edited a sealed block in ${w.room}`,
  "block.released": (w) => `A sealed block in ${w.room} was released`,
  "release.proposed": (w) => `${w.who} proposed to release a sealed block in ${w.room}`,
  "release.agreed": (w) => `${w.who} agreed to release a sealed block`,
  "release.declined": (w) => `${w.who} declined to release a sealed block`,
  "release.withdrawn": () => "A proposal to release a sealed block was withdrawn",
  "live_block.pinned": (w) => `${w.who} pinned a live block in ${w.room}`,
  "live_block.edited": (w) => `${w.who} edited a live block in ${w.room}`,
  "suggestion.accepted": (w) => `${w.who} accepted a suggestion in ${w.room}`,
  "suggestion.rejected": (w) => `${w.who} rejected a suggestion in ${w.room}`,
  "suggestion.not_applied": (w) => `An accepted suggestion in ${w.room} no longer applied, and is open again`,
  "comment.deleted": (w) => `${w.who} deleted a comment by ${w.person("authorId")} in ${w.room}`,
  "thread.deleted": (w) => `${w.who} deleted a thread in ${w.room}`,

  "dataset.added": (w) => `${w.who} added the dataset ${w.dataset}`,
  "dataset.replaced": (w) => `${w.who} replaced the rows of ${w.dataset}`,
  "dataset.appended": (w) => `${w.who} appended rows to ${w.dataset}`,
  "dataset.refreshed": (w) => `${w.who} refreshed the fields of ${w.dataset}`,
  "dataset.deleted": (w) => `${w.who} deleted the dataset ${w.dataset}`,
  "dataset.credentials_changed": (w) => `${w.who} changed the credentials of ${w.dataset}`,
  "dataset.key_changed": (w) => `${w.who} changed the root key of ${w.dataset}`,
  "dataset.handed_over": (w) => `${w.person("toId")} took over ${w.dataset} from ${w.person("fromId")}`,
  "handover.offered": (w) => `${w.who} offered ${w.dataset} to ${w.person("toId")}`,
  "handover.cancelled": (w) => `${w.who} cancelled the handover of ${w.dataset}`,
  "field.locked": (w) => `${w.who} locked ${part(w, "fieldId")}`,
  "field.unlocked": (w) => `${w.who} unlocked ${part(w, "fieldId")}`,
  "grant.added": (w) => `${w.person("holderId")} was granted ${part(w)}${aside(w.text("origin"))}`,
  "grant.revoked": (w) => `A grant of ${w.dataset} to ${w.person("holderId")} ended${aside(w.text("cause"))}`,
  "envelope.added": (w) => `${w.who} signed an envelope for ${part(w)}`,
  "envelope.revoked": (w) => `An envelope for ${w.dataset} ended${aside(w.text("cause"))}`,
  "allowance.added": (w) => `${w.who} allowed ${w.model} to receive ${w.dataset}`,
  "allowance.removed": (w) => `${w.who} stopped ${w.model} from receiving ${w.dataset}`,
  "request.raised": (w) => `${w.who} requested access to ${part(w)}`,
  "request.sent": (w) => `${w.who} sent a request for ${w.dataset}`,
  "request.approved": (w) => `${w.person("askerId")}’s request for ${w.dataset} was approved`,
  "request.denied": (w) => `${w.person("askerId")}’s request for ${w.dataset} was denied`,
  "request.withdrawn": (w) => `${w.person("askerId")}’s request for ${w.dataset} was withdrawn`,
  "request.expired": (w) => `${w.person("askerId")}’s request for ${w.dataset} expired`,
  "request.fulfilled": (w) => `${w.person("askerId")}’s request for ${w.dataset} was met in another way`,
  "query.allowed": (w) => `${w.who} queried ${part(w)}`,
  "query.denied": (w) => `${w.who} was denied a query of ${part(w)}`,
  "export.started": (w) => `${w.who} began to export ${part(w)}`,
  "export.ended": (w) =>
    `${w.who} ${w.text("complete") === "true" ? "finished" : "broke off"} an export of ${w.dataset}`,

  "model.added": (w) => `${w.who} added the model “${w.text("name")}”`,
  "model.changed": (w) => `${w.who} changed the model “${w.text("name")}”`,
  "model.tested": (w) => `${w.who} tested ${w.text("provider")}`,
  "model.removed": (w) => `${w.who} removed ${w.model}`,
  "agent.added": (w) => `${w.who} added the agent @${w.text("name")}`,
  "agent.changed": (w) => `${w.who} changed the agent @${w.text("name")}`,
  "agent.removed": (w) => `${w.who} removed the agent @${w.person("agentId")}`,

  ...budgetSentences,

  "run.started": (w) => `${w.who} asked ${w.agent} in ${w.room}`,
  "run.cancelled": (w) => `${w.who} cancelled ${w.agent}’s run for ${w.person("personId")}`,
  "run.recovered": (w) => `${w.agent}’s run was taken up again, as attempt ${w.text("attempt")}`,
  "run.ended": (w) => `${w.agent}’s run ended${aside(w.text("status"))}`,
  "model.called": (w) => `${w.who} called ${w.model}`,
  "model.embedded": (w) => `${w.who} had ${w.model} embed text`,
  "tool.proposed": (w) =>
    `${w.who} proposed a call to ${w.tool}${/^(false)?$/.test(w.text("mixedScripts")) ? "" : ", with mixed scripts"}`,
  "tool.permitted": (w) => `${call(w)} was allowed`,
  "tool.denied": denied,
  "tool.modified": (w) => `${call(w)} was modified by policy`,
  "tool.stepped_up": (w) => `${call(w)} needs a person’s approval`,
  "tool.deferred": (w) => `${call(w)} was deferred`,
  "tool.dispatched": (w) => `${call(w)} was dispatched`,
  "tool.recovered": (w) => `${call(w)} was recovered after an interruption`,
  "tool.finished": finished,
  "call.approved": (w) => `${w.who} approved ${call(w)}`,
  "call.declined": (w) => `${w.who} declined ${call(w)}`,
  "call.expired": (w) => `${call(w)} waited too long, and expired`,
  "call.released": (w) => `${call(w)} no longer has to wait`,
  "rule.matched": (w) => `${call(w)} matched the rule “${w.text("rule")}”${aside(w.text("effect"))}`,
  "breaker.opened": (w) => `The circuit breaker of ${w.tool} opened`,
};
