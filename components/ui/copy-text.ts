/** Resolves to whether it worked. Plain-HTTP addresses have no `navigator.clipboard`, but can copy a selection. */
export async function copyText(text: string): Promise<boolean> {
  if (window.isSecureContext) {
    const [written] = await Promise.allSettled([navigator.clipboard.writeText(text)]);
    if (written.status === "fulfilled") return true;
  }
  const fill = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    event.clipboardData?.setData("text/plain", text);
  };
  const legacy: { execCommand(command: "copy"): boolean } = document;
  document.addEventListener("copy", fill, true);
  const copied = legacy.execCommand("copy");
  document.removeEventListener("copy", fill, true);
  return copied;
}
