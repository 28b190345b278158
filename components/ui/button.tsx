import { clsx } from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";

const variants = {
  primary: "bg-accent-solid text-white shadow-control hover:brightness-95",
  secondary: "border border-line-strong bg-surface text-ink shadow-control hover:bg-subtle",
  ghost: "text-muted hover:bg-hover hover:text-ink",
  danger: "bg-danger-solid text-white shadow-control hover:brightness-95",
};

const sizes = { sm: "h-7 gap-1.5 px-2.5 text-[13px]", md: "h-8 gap-1.5 px-3 text-sm", lg: "h-10 gap-2 px-4 text-sm" };

interface Look {
  variant?: keyof typeof variants;
  size?: keyof typeof sizes;
  icon?: LucideIcon;
  className?: string;
}

function classesOf({ variant = "secondary", size = "md", className }: Look): string {
  return clsx(
    "inline-flex shrink-0 items-center justify-center rounded-md font-medium whitespace-nowrap select-none",
    "disabled:pointer-events-none disabled:opacity-50 aria-disabled:cursor-default aria-disabled:opacity-70",
    variants[variant],
    sizes[size],
    className,
  );
}

/** While `pending` it ignores clicks and Enter in its form, yet keeps the keyboard's focus. */
export function Button({
  variant,
  size,
  icon: Icon,
  className,
  pending = false,
  onClick,
  children,
  ...props
}: Look & ComponentProps<"button"> & { pending?: boolean }): ReactNode {
  return (
    <button
      type="button"
      className={classesOf({ variant, size, className })}
      aria-disabled={pending || undefined}
      onClick={pending ? (event) => event.preventDefault() : onClick}
      {...props}
    >
      {pending ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

export function ButtonLink({
  variant,
  size,
  icon: Icon,
  className,
  children,
  ...props
}: Look & ComponentProps<typeof Link>): ReactNode {
  return (
    <Link className={classesOf({ variant, size, className })} {...props}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}
