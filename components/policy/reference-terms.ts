/** What is written, and what it means. */
export type Terms = [string, string][];

export const DECISIONS: Terms = [
  ["permit", "Allows the call. Without a permit, a call is denied."],
  ["forbid", "Denies it. Its @reason goes back to the model."],
  [
    '@decision("modify") forbid',
    'Changes it, with @cap("limit: 100"), @dropField("name") or @dropParameter("name"). The call is then decided again.',
  ],
  [
    '@decision("step_up") forbid',
    'Holds it until a person approves. @approver is asker, room-owner or admin, and @timeout("30m") is a day by default.',
  ],
  [
    '@decision("defer") forbid',
    'Holds it until the policy no longer matches, or its @timeout. State the condition as @until("office hours begin").',
  ],
];

export const FACTS: Terms = [
  ["principal.email, .role", "The person that the run works for. The role is member or admin."],
  ["action", 'The tool, as Action::"query". Each is in one of Action::"read", "ask", "suggest" and "change".'],
  ["resource, resource.name", 'Dataset::"its name", Room::"its id", Endpoint::"a host" or Workspace::"this".'],
  ["context.agent, .risk", "The agent’s name, and the tool’s risk: low, medium, high or critical."],
  ["context.params", "The call’s parameters, apart from prose, structures and sensitive ones."],
  ["context.fields", "The fields of this dataset that the call uses."],
  ["context.mixedScripts", "Whether a name in the call mixes scripts, as look-alikes do."],
  ["context.drift", "From 0 to 100, how far the call is from what was asked. Only a step-up may test it."],
  ["context.now, .hour, .weekday", "The time in UTC. Monday is 1. Use context.now.offset(…) for another zone."],
  ["context.waitedSeconds", "The time since the call was proposed."],
  ["context.run.room", "The id of the run’s room."],
  ["context.run.calls, .sameCalls, .denials", "Its earlier calls: all, those to this tool, and those denied."],
  ["context.run.tools, .lastTool", "The tools that it has called with success, and the last of them."],
  ["context.run.datasets, .fields, .rooms", 'What it has read. A field is written "payroll.bonus".'],
  ["context.run.untrusted", "Whether anything has come back from an outside system."],
  ["context.run.tokens, .steps, .seconds", "What it has spent."],
  ["context.run.costMicros", "Its cost so far, in millionths of a dollar. A model with no price adds nothing."],
];

export const EVENTS: Terms = [
  ['exec "query"', "A call to that tool."],
  ['read file "datasets/payroll"', "Reading a dataset, by its name."],
  ['read | write file "rooms/ID"', "Reading a room, or suggesting an edit to it."],
  ['connect | recv endpoint "host"', "Calling an outside system, and taking its answer."],
  ["notify | block | kill", "A rule notes the call, denies it, or ends the run."],
];
