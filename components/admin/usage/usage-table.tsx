import { type ReactNode, useState } from "react";
import { describeCost } from "@/lib/usage/money";
import { Checkbox } from "../../ui/checkbox";
import type { Figures, Report } from "./measures";

const HEADINGS = ["Runs", "Tokens read", "Tokens written", "Cost", "Denials"];
const NAMES = { day: "Day", person: "Person", agent: "Agent", model: "Model" };

function Row({ names, figures }: { names: string[]; figures: Figures }): ReactNode {
  const { runs, inputTokens, outputTokens, denials } = figures;
  return (
    <tr className="border-t">
      {names.map((name, at) => (
        <th key={at} scope="row" className="max-w-64 truncate px-3 py-2 text-left [font-weight:inherit]">
          {name}
        </th>
      ))}
      {[runs, inputTokens, outputTokens, describeCost(figures), denials].map((cell, at) => (
        <td key={HEADINGS[at]} className="px-3 py-2 text-right tabular-nums">
          {typeof cell === "number" ? cell.toLocaleString("en") : cell}
        </td>
      ))}
    </tr>
  );
}

export function UsageTable({ report: { by, days, shares, totals } }: { report: Report }): ReactNode {
  const [wantsDays, setWantsDays] = useState(false);
  const isBoth = by !== "day" && wantsDays;
  const leading = isBoth ? [NAMES[by], NAMES.day] : [NAMES[by]];
  const rows =
    by === "day" || wantsDays
      ? days.map((row) => ({ key: row.day + row.id, names: isBoth ? [row.name, row.day] : [row.day], figures: row }))
      : shares.map((row) => ({ key: row.id, names: [row.name], figures: row }));
  return (
    <>
      {by !== "day" && (
        <Checkbox label="Show each day in the table" checked={wantsDays} onCheckedChange={setWantsDays} />
      )}
      <div role="region" aria-label="Usage figures" tabIndex={0} className="card max-h-[32rem] overflow-auto">
        <table className="w-full text-sm whitespace-nowrap">
          <caption className="sr-only">Usage by {by}</caption>
          <thead className="sticky top-0 bg-subtle text-[13px] text-muted">
            <tr>
              {[...leading, ...HEADINGS].map((heading, at) => (
                <th
                  key={heading}
                  scope="col"
                  className={`px-3 py-2 font-medium ${at < leading.length ? "text-left" : "text-right"}`}
                >
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ key, ...row }) => (
              <Row key={key} {...row} />
            ))}
          </tbody>
          <tfoot className="font-semibold">
            <Row names={isBoth ? ["Total", "All days"] : ["Total"]} figures={totals} />
          </tfoot>
        </table>
      </div>
    </>
  );
}
