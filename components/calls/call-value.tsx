import type { ReactNode } from "react";

function Word({ children }: { children: string }): ReactNode {
  return <span className="text-muted italic">{children}</span>;
}

/** Any JSON value, whole. Each string has a box of its own, so that no text can pass for a second item or a name. */
export function CallValue({ value }: { value: unknown }): ReactNode {
  if (value === null) return <Word>no value</Word>;
  if (value === "") return <Word>empty text</Word>;
  if (typeof value === "string") {
    return (
      <span dir="auto" className="inline-block max-w-full rounded bg-selected px-1.5 whitespace-pre-wrap wrap-anywhere">
        {value}
      </span>
    );
  }
  if (typeof value !== "object") return <span className="tabular-nums">{JSON.stringify(value)}</span>;
  const entries: [string, unknown][] = Object.entries(value);
  if (entries.length === 0) return <Word>none</Word>;
  if (Array.isArray(value)) {
    const isFlat = entries.every(([, item]) => typeof item !== "object");
    return (
      <ul className={isFlat ? "flex flex-wrap gap-1" : "flex flex-col gap-1"}>
        {entries.map(([at, item]) => (
          <li key={at} className={isFlat ? "min-w-0" : "border-l-2 pl-2"}>
            <CallValue value={item} />
          </li>
        ))}
      </ul>
    );
  }
  return (
    <dl className="flex flex-wrap gap-x-3 gap-y-1">
      {entries.map(([name, item]) => (
        <div key={name} className="flex min-w-0 flex-wrap gap-x-1.5">
          <dt className="text-muted">{name}</dt>
          <dd className="min-w-0">
            <CallValue value={item} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
