import type { Query } from "@/lib/data/query";
import { parseMarkdown } from "@/lib/editor/parse-markdown";
import { pinQuery } from "../live-blocks/pin-query";
import { createRoom } from "../rooms/create-room";
import { appendNodes } from "../rooms/documents";

export const WELCOME_TITLE = "Welcome to Carrel";

const tour = `Paper Moon Kites is a made-up company. In five minutes you will play three of its people, and see one answer look different to each. Change parts with **Play as**, at the top of the window.

1. **See what Farah shared.** Farah, in Finance, uploaded \`payroll\`, locked \`salary\`, and granted the team a few other fields. You start as Eli, in Engineering. Open **Datasets**, then **payroll**: \`salary\` and \`bonus\` are withheld from you.
2. **Ask, as Eli.** On the empty line at the end of this room, type \`@analyst average bonus by department\` and press Enter.
3. **Watch it wait.** Eli has no grant for \`bonus\`, so the agent raises an access request for just that, and the run waits.
4. **Approve, as Farah.** Open the **Inbox** and approve the request. Your browser signs the grant with her owner key, whose passphrase is at the top of the window. Come back here as Eli: the run has resumed, and the answer is in the room.
5. **Look, as Sam.** Sam, in Sales, sees a sealed block in the same place. It names the fields behind it and offers to request access. No byte of the answer reached Sam's page.
6. **Try the locked field.** As Eli, ask \`@analyst average salary by department\`. Nobody can request \`salary\`, so nothing reaches Farah's inbox.

Then ask \`@analyst total amount by product\` as Sam, whose grant for \`revenue\` holds only the rows for Europe. To use a file of your own, open your own workspace from the menu at the top of the sidebar. **Play as** is only for the sample's creator: with the passwords that \`--demo\` printed, sign in as each person instead.

## One chart, three readers

This live block stores a query, and runs it under each reader's own grants. Farah sees four regions, Eli two, and Sam only Europe. Type \`/live\` on an empty line to build your own.
`;

const unitsByRegion: Query = {
  from: "revenue",
  select: [
    { expr: { bucket: "quarter", field: "month" }, as: "quarter" },
    "region",
    { fn: "sum", field: "units", as: "total units" },
  ],
  groupBy: ["quarter", "region"],
};

/** As the sample's owner, once its datasets are there. Gives the room's address. */
export async function createWelcomeRoom(): Promise<{ url: string }> {
  const { id, url } = await createRoom({ title: WELCOME_TITLE, markdown: tour, everyone: "editor" });
  await pinQuery(id, unitsByRegion, { title: "Kites sold each quarter", display: "line" }, true);
  await appendNodes(id, [...parseMarkdown("## Ask here").children]);
  return { url };
}
