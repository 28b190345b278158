import { type ComponentProps, type ReactNode, useRef } from "react";
import { Button } from "./button";

/** A button that opens the browser's file chooser. */
export function FileButton({
  onFile,
  ...props
}: ComponentProps<typeof Button> & { onFile: (file: File) => void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button onClick={() => input.current?.click()} {...props} />
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          // Otherwise choosing the same file again would do nothing.
          target.value = "";
          if (file) onFile(file);
        }}
      />
    </>
  );
}
