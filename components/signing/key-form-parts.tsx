import { type ReactNode, useState } from "react";
import { flushSync } from "react-dom";
import { Checkbox } from "../ui/checkbox";

const STEPS = 50;

/** scrypt's progress. It yields to the browser at a priority above React's own work, so each step is drawn at once. */
export function useScryptProgress(): [number | undefined, (done: number | undefined) => void] {
  const [done, setDone] = useState<number>();
  return [done, (next) => flushSync(() => setDone(next && Math.floor(next * STEPS) / STEPS))];
}

export function RememberTick(props: { checked: boolean; onCheckedChange: (checked: boolean) => void }): ReactNode {
  return (
    <Checkbox
      label="Remember the key in this browser"
      hint="Until you sign out. Anyone who can use this browser could then sign as you."
      {...props}
    />
  );
}
