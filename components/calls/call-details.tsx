import { SlidersHorizontal } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { Callout } from "../ui/callout";
import { Fact, Facts } from "../ui/facts";
import { CallValue } from "./call-value";

type Content = NonNullable<Outputs["runs"]["get"]["calls"][number]["content"]>;
type Call = Pick<Content, "parameters" | "invocation" | "notes">;

function Invocation({ invocation }: { invocation: NonNullable<Call["invocation"]> }): ReactNode {
  if (invocation.kind === "command") {
    return (
      <Fact name="Command">
        <CallValue value={invocation.words} />
      </Fact>
    );
  }
  const { method, url, headers, body } = invocation;
  return (
    <>
      <Fact name="Request">
        {method} <CallValue value={url} />
      </Fact>
      {Object.keys(headers).length > 0 && (
        <Fact name="Headers">
          <CallValue value={headers} />
        </Fact>
      )}
      {body !== undefined && (
        <Fact name="Body">
          <CallValue value={body} />
        </Fact>
      )}
    </>
  );
}

/** A call's parameters, what the host built from them, and what the policy changed. Nothing is cut or folded away. */
export function CallDetails({ call: { parameters, invocation, notes } }: { call: Call }): ReactNode {
  return (
    <>
      {parameters.length > 0 && (
        <div role="group" aria-label="Parameters" className="rounded-lg border p-3">
          <Facts>
            {parameters.map(({ name, value, mixedScripts }) => (
              <Fact key={name} name={name}>
                <CallValue value={value} />
                {mixedScripts && (
                  <Callout tone="warning" className="mt-1.5">
                    A name here mixes scripts, such as Latin and Cyrillic. It may imitate one that you know.
                  </Callout>
                )}
              </Fact>
            ))}
          </Facts>
        </div>
      )}
      {invocation && (
        <div role="group" aria-label="What Carrel built from them" className="rounded-lg border p-3">
          <Facts>
            <Invocation invocation={invocation} />
          </Facts>
        </div>
      )}
      {notes.map((note) => (
        <Callout key={note} icon={SlidersHorizontal}>
          {note}
        </Callout>
      ))}
    </>
  );
}
