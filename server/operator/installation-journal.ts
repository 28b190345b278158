import { type EntryPage, pageOfEntries } from "../journal-viewer/list-entries";
import { idsIn } from "../journal-viewer/read-names";
import { asOperatorIn, INSTALLATION, type Operator } from "../workspaces/operator";

export function listInstallationEntries(
  operator: Operator,
  request: { before?: number; limit: number },
): Promise<EntryPage> {
  return asOperatorIn(operator, INSTALLATION, (db) =>
    pageOfEntries(db, request, async (entries) => {
      const people = await db.person.findMany({ where: { id: { in: idsIn(entries) } } });
      return new Map(people.map(({ id, name }) => [id, name]));
    }),
  );
}
