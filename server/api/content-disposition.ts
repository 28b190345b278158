/** A name in any script, and its likeness in ASCII for older clients. */
export function contentDisposition(kind: "inline" | "attachment", fileName: string): string {
  const encoded = encodeURIComponent(fileName).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `${kind}; filename="${fileName.replace(/[^\w .-]/gu, "_")}"; filename*=UTF-8''${encoded}`;
}
