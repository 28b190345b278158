/** The browser writes the answer to disk as it comes, and shows its progress. */
export function startDownload(address: string): void {
  const link = document.createElement("a");
  link.href = address;
  link.download = "";
  link.click();
}
