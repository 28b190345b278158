"use client";

import { Check, Copy } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { toast } from "sonner";
import { Button } from "./button";
import { copyText } from "./copy-text";
import { Field } from "./field";
import { Input } from "./input";

export function CopyField({ label, hint, value }: { label: string; hint?: ReactNode; value: string }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    input.current?.select();
    if (!(await copyText(value))) return void toast("The text is selected. Copy it with your keyboard.");
    setCopied(true);
    setTimeout(() => setCopied(false), 2000);
  };
  return (
    <Field label={label} hint={hint}>
      <div className="flex gap-2">
        <Input ref={input} readOnly value={value} className="font-mono" onFocus={(event) => event.target.select()} />
        <Button icon={copied ? Check : Copy} className="min-h-9 w-24" aria-live="polite" onClick={() => void copy()}>
          {copied ? "Copied" : "Copy"}
        </Button>
      </div>
    </Field>
  );
}
