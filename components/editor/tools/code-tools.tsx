import { Copy } from "lucide-react";
import type { ReactNode } from "react";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { IconButton } from "../../ui/icon-button";
import { Select } from "../../ui/input";
import { languageNamed, languages } from "../code/languages";
import { copyAndSay } from "../copy-and-say";
import type { ToolsProps } from "./tool";

export function CodeTools({ editor, node }: ToolsProps): ReactNode {
  const written = textAttribute(node.attrs, "language");
  const known = languageNamed(written);
  return (
    <>
      <Select
        aria-label="Language"
        className="w-36"
        value={known?.names[0] ?? written}
        onChange={({ target }) => editor.commands.updateAttributes("codeBlock", { language: target.value || null })}
      >
        <option value="">Plain text</option>
        {written && !known && <option value={written}>{written}</option>}
        {languages.map(({ label, names: [name] }) => (
          <option key={name} value={name}>
            {label}
          </option>
        ))}
      </Select>
      <IconButton icon={Copy} label="Copy code" onClick={() => void copyAndSay(node.textContent, "Code copied.")} />
    </>
  );
}
