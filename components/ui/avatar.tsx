import { clsx } from "clsx";
import { Sparkles } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { personColour } from "./person-colour";

const sizes = { sm: "size-5 text-[9px]", md: "size-6 text-[10px]", lg: "size-8 text-xs" };
const frame = "inline-flex shrink-0 items-center justify-center leading-none font-semibold select-none";

type Props = ComponentProps<"span"> & { size?: keyof typeof sizes };

export function initialsOf(name: string, count: number): string {
  const words = name.trim().split(/\s+/);
  const chosen = words.length > count ? [...words.slice(0, 1), ...words.slice(-1)].slice(0, count) : words;
  return chosen.map((word) => Array.from(word)[0]?.toUpperCase() ?? "").join("");
}

/** People are round. Hidden from screen readers, since a name usually stands beside it; otherwise give an `aria-label`. */
export function Avatar({
  person,
  size = "md",
  className,
  ...props
}: Props & { person: { id: string; name: string } }): ReactNode {
  return (
    <span
      {...(props["aria-label"] ? { role: "img" } : { "aria-hidden": true })}
      // Drawn from an attribute, so that copying a line of text does not pick up the initials.
      data-initials={initialsOf(person.name, size === "sm" ? 1 : 2)}
      className={clsx(frame, "rounded-full text-white before:content-[attr(data-initials)]", sizes[size], className)}
      style={{ backgroundColor: personColour(person.id) }}
      {...props}
    />
  );
}

/** Agents are square, and have no colour of their own. */
export function AgentAvatar({ size = "md", className, ...props }: Props): ReactNode {
  return (
    <span
      aria-hidden
      className={clsx(frame, "rounded-md bg-accent-soft text-accent", sizes[size], className)}
      {...props}
    >
      <Sparkles className="size-3/5" />
    </span>
  );
}
