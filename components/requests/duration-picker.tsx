import type { ReactNode } from "react";
import { MAX_REQUEST_SECONDS } from "@/lib/tokens/grant-terms";
import { describeDuration } from "../ui/describe-duration";
import { Field } from "../ui/field";
import { Select } from "../ui/input";

const HOUR_SECONDS = 3600;
const DAY_SECONDS = 24 * HOUR_SECONDS;
const CHOICES = [HOUR_SECONDS, ...[1, 7, 30, 90].map((days) => days * DAY_SECONDS)];

export function DurationPicker({
  label = "Duration",
  seconds,
  maxSeconds = MAX_REQUEST_SECONDS,
  onChange,
}: {
  label?: string;
  seconds: number;
  maxSeconds?: number;
  onChange: (seconds: number) => void;
}): ReactNode {
  const choices = [...new Set([...CHOICES, seconds, maxSeconds])].filter((each) => each <= maxSeconds);
  return (
    <Field label={label}>
      <Select className="w-48" value={seconds} onChange={(event) => onChange(Number(event.target.value))}>
        {choices
          .sort((a, b) => a - b)
          .map((each) => (
            <option key={each} value={each}>
              {describeDuration(each)}
            </option>
          ))}
      </Select>
    </Field>
  );
}
