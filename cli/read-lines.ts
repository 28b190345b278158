import { createReadStream } from "node:fs";
import { markedEncoding } from "@/lib/marked-encoding";

/** A file's lines, in the encoding that its byte order mark names. Empty lines come too, and a CRLF gives one. */
export async function* linesOf(file: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let rest = "";
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    decoder ??= new TextDecoder(markedEncoding(chunk));
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/[\r\n]/);
    rest = lines.pop() ?? "";
    yield* lines;
  }
  yield rest;
}
