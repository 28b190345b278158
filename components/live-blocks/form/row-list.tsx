import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import { IconButton } from "../../ui/icon-button";

export function Section({ legend, children }: { legend: string; children: ReactNode }): ReactNode {
  return (
    <fieldset className="flex min-w-0 flex-col gap-2">
      <legend className="mb-1.5 text-[13px] font-medium">{legend}</legend>
      {children}
    </fieldset>
  );
}

/** A list that grows and shrinks, with a row of controls for each item. */
export function RowList<Item>({
  legend,
  noun,
  items,
  next,
  onChange,
  children,
}: {
  legend: string;
  /** What one item is called. */
  noun: string;
  items: Item[];
  /** What its button adds. Without one there is no button. */
  next: Item | undefined;
  onChange: (items: Item[]) => void;
  children: (item: Item, change: (item: Item) => void, name: string) => ReactNode;
}): ReactNode {
  return (
    <Section legend={legend}>
      {items.map((item, at) => (
        <div key={at} className="flex items-center gap-1.5">
          {children(item, (changed) => onChange(items.with(at, changed)), `${noun} ${at + 1}`)}
          <IconButton icon={X} label={`Remove ${noun} ${at + 1}`} onClick={() => onChange(items.toSpliced(at, 1))} />
        </div>
      ))}
      {next && (
        <Button size="sm" icon={Plus} className="self-start" onClick={() => onChange([...items, next])}>
          Add {noun}
        </Button>
      )}
    </Section>
  );
}
