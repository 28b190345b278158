import { type ComponentProps, type ReactNode, useState } from "react";
import { Input } from "../../ui/input";

/** Reports its text on Enter or on leaving it, since each change has the whole file read again. Blank is no change. */
export function SettledInput({
  value,
  onSettle,
  ...props
}: Omit<ComponentProps<"input">, "value"> & { value: string; onSettle: (text: string) => void }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const settle = (): void => {
    if (typed?.trim() && typed.trim() !== value) onSettle(typed.trim());
    setTyped(undefined);
  };
  return (
    <Input
      autoComplete="off"
      value={typed ?? value}
      onChange={(event) => setTyped(event.target.value)}
      onBlur={settle}
      onKeyDown={(event) => event.key === "Enter" && !event.nativeEvent.isComposing && settle()}
      {...props}
    />
  );
}
