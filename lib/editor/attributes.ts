import type { Attribute } from "@tiptap/core";

/** A text attribute, which HTML holds under `htmlName`. */
export function dataAttribute(name: string, htmlName: string): Record<string, Attribute> {
  return {
    [name]: {
      default: "",
      parseHTML: (element) => element.getAttribute(htmlName),
      renderHTML: (attrs) => ({ [htmlName]: typeof attrs[name] === "string" ? attrs[name] : "" }),
    },
  };
}
