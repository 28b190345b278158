"use client";

import { clsx } from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { Callout } from "./callout";

interface Props extends Omit<ComponentProps<"form">, "onSubmit"> {
  /** `text(name)` is the value of the control with that name. */
  onSubmit: (text: (name: string) => string, form: HTMLFormElement) => void;
}

/** A column of fields that never navigates. */
export function Form({ onSubmit, className, ...props }: Props): ReactNode {
  return (
    <form
      // Sent before the scripts have loaded, any other method would leave the page, and GET with a password in its address.
      method="dialog"
      className={clsx("flex flex-col gap-4", className)}
      onSubmit={(event) => {
        event.preventDefault();
        // React bubbles through portals, so a dialog's form would also submit the form that opened it.
        event.stopPropagation();
        const values = new FormData(event.currentTarget);
        onSubmit((name) => {
          const value = values.get(name);
          return typeof value === "string" ? value : "";
        }, event.currentTarget);
      }}
      {...props}
    />
  );
}

/** A failed query's or mutation's message, or nothing. */
export function FormError({ error }: { error: { message: string } | null | undefined }): ReactNode {
  return error && <Callout tone="danger">{error.message}</Callout>;
}
