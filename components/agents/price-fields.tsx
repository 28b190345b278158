import type { ReactNode } from "react";
import { HIGHEST_PRICE, type Prices } from "@/lib/usage/prices";
import { Field } from "../ui/field";
import { Input } from "../ui/input";

export function readPrices(text: (name: keyof Prices) => string): Prices {
  const read = (name: keyof Prices): number | null => (text(name) === "" ? null : Number(text(name)));
  return { inputPrice: read("inputPrice"), outputPrice: read("outputPrice"), embeddingPrice: read("embeddingPrice") };
}

export function PriceFields({ saved, embeds }: { saved?: Prices; embeds: boolean }): ReactNode {
  const field = (name: keyof Prices, label: string): ReactNode => (
    <Field label={label} className="grow basis-28">
      <Input name={name} type="number" min={0} max={HIGHEST_PRICE} step="any" defaultValue={saved?.[name] ?? ""} />
    </Field>
  );
  return (
    <div className="flex flex-col gap-1.5">
      <div className="flex flex-wrap gap-3">
        {field("inputPrice", "Input price")}
        {field("outputPrice", "Output price")}
        {embeds && field("embeddingPrice", "Embedding price")}
      </div>
      <p className="text-[13px] text-muted">
        Optional, in dollars for a million tokens. Tokens with no price count towards no budget of cost. A new price
        leaves allowances and past costs as they are.
      </p>
    </div>
  );
}
