import type { ReactNode } from "react";
import { Facts } from "../ui/facts";
import type { AccessRequest } from "./access-request";
import { AskedFacts, ContextFacts } from "./request-facts";

/** The asker's later requests that lie inside this one. */
export function JoinedRequests({ request: { asker, joined } }: { request: AccessRequest }): ReactNode {
  if (joined.length === 0) return null;
  return (
    <details>
      <summary className="cursor-pointer text-[13px] text-muted">
        Approving this in full also answers {joined.length} more {joined.length === 1 ? "request" : "requests"} from{" "}
        {asker.name}
      </summary>
      <ul className="mt-3 flex flex-col gap-3">
        {joined.map((each) => (
          <li key={each.id} className="border-l-2 pl-3">
            <Facts>
              <AskedFacts request={each} />
              <ContextFacts request={each} />
            </Facts>
          </li>
        ))}
      </ul>
    </details>
  );
}
