import { toast } from "sonner";
import { copyText } from "../ui/copy-text";

export async function copyAndSay(text: string, success: string): Promise<void> {
  if (await copyText(text)) toast(success);
  else toast.error("This browser did not allow copying.");
}
