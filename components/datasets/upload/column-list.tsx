import type { ReactNode } from "react";
import { type ImportOptions, MAX_NAME_CHARS, type TablePreview } from "@/lib/data/table-preview";
import { fieldTypeSchema } from "@/lib/data/values";
import { Badge } from "../../ui/badge";
import { Checkbox } from "../../ui/checkbox";
import { Select } from "../../ui/input";
import { List } from "../../ui/list";
import { typeNames } from "../dataset";
import { SettledInput } from "./settled-input";

type Corrections = NonNullable<ImportOptions["columns"]>;

/** Each field's name, type and lock. `locked` holds positions, which a new name does not change. */
export function ColumnList({
  columns,
  corrections,
  locked,
  lockedAlready,
  onCorrect,
  onLock,
}: {
  columns: TablePreview["columns"];
  corrections: Corrections;
  locked: number[];
  /** Fields of the dataset being updated, which a newer file cannot unlock. */
  lockedAlready: number[];
  onCorrect: (corrections: Corrections) => void;
  onLock: (locked: number[]) => void;
}): ReactNode {
  return (
    <List>
      {columns.map((column, index) => {
        const correction = corrections.find((each) => each.index === index);
        const correct = (change: Omit<Corrections[number], "index">): void =>
          onCorrect([...corrections.filter((each) => each !== correction), { ...correction, ...change, index }]);
        return (
          <li
            key={index}
            className="grid grid-cols-2 items-center gap-x-3 gap-y-2 px-3 py-2 sm:grid-cols-[1fr_11rem_10rem]"
          >
            <SettledInput
              aria-label={`Name of field ${index + 1}`}
              className="max-sm:col-span-2"
              maxLength={MAX_NAME_CHARS}
              value={correction?.name ?? column.name}
              onSettle={(name) => correct({ name })}
            />
            <Select
              aria-label={`Type of ${column.name}`}
              value={correction?.type ?? column.type}
              onChange={(event) => correct({ type: fieldTypeSchema.parse(event.target.value) })}
            >
              {fieldTypeSchema.options.map((type) => (
                <option key={type} value={type}>
                  {typeNames[type]}
                </option>
              ))}
            </Select>
            <div className="flex items-center gap-2">
              <Checkbox
                label="Lock"
                aria-label={`Lock ${column.name}`}
                checked={locked.includes(index) || lockedAlready.includes(index)}
                disabled={lockedAlready.includes(index)}
                onCheckedChange={(on) => onLock(on ? [...locked, index] : locked.filter((each) => each !== index))}
              />
              {column.suggestLock && !lockedAlready.includes(index) && <Badge tone="warning">Suggested</Badge>}
            </div>
          </li>
        );
      })}
    </List>
  );
}
