import type { ReactNode } from "react";
import { LonePage } from "./lone-page";

/** A dead end, with the way out. The link loads a fresh page, since this one may be broken. */
export function ProblemPage({
  title,
  message,
  children,
}: {
  title: string;
  message: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <LonePage title={title} description={message}>
      {children}
      <a href="/" className="link self-center">
        Go to the start page
      </a>
    </LonePage>
  );
}
