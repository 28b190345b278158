import { posix } from "node:path";
import { MAX_SHEET_CELLS } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { numberStyle, type NumberStyle } from "./excel-number";
import { type Archive, damaged, overLimit, unescapeXml, type XmlListener } from "./open-archive";
import { quote } from "./wording";

export interface SheetEntry {
  name: string;
  path: string;
  isHidden: boolean;
}

/** What the sheets of a workbook share. */
export interface Workbook {
  archive: Archive;
  sheets: SheetEntry[];
  is1904: boolean;
  strings: string[];
  styles: NumberStyle[];
}

interface Link {
  id: string;
  type: string;
  path: string;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = (await readLinks(archive, "")).find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  if (!archive.has(main) || !/workbook[^/]*\.xml$/i.test(main)) {
    const format = main.endsWith(".bin")
      ? "a binary Excel workbook"
      : archive.has("content.xml")
        ? "an OpenDocument file"
        : "a zip archive that is no Excel workbook";
    throw new CarrelError("invalid_input", `${quote(archive.name)} is ${format}. Save the table as XLSX or CSV.`);
  }
  const links = await readLinks(archive, main);
  const linksById = new Map(links.map((link) => [link.id, link]));
  const workbook: Workbook = { archive, sheets: [], is1904: false, strings: [], styles: [] };
  await archive.readXml(main, {
    open(tag, attributes) {
      if (tag === "workbookPr") workbook.is1904 ||= /^(1|true)$/.test(attributes().date1904 ?? "");
      if (tag !== "sheet") return;
      const { name = "", state = "visible", ...others } = attributes();
      const link = linksById.get(Object.entries(others).find(([key]) => key.endsWith(":id"))?.[1] ?? "");
      if (link?.type !== "worksheet") return;
      linksById.delete(link.id);
      workbook.sheets.push({ name: unescapeXml(name), path: link.path, isHidden: state !== "visible" });
    },
  });
  if (workbook.sheets.length === 0) throw damaged(archive.name);
  const [strings, styles] = ["sharedStrings", "styles"].map((wanted) =>
    links.find(({ type, path }) => type === wanted && archive.has(path)),
  );
  if (strings) workbook.strings = await readStrings(archive, strings.path);
  if (styles) workbook.styles = await readStyles(archive, styles.path);
  return workbook;
}

async function readLinks(archive: Archive, from: string): Promise<Link[]> {
  const folder = posix.dirname(from);
  const path = posix.join(folder, "_rels", `${posix.basename(from)}.rels`);
  const links: Link[] = [];
  if (!archive.has(path)) return links;
  await archive.readXml(path, {
    open(tag, attributes) {
      if (tag !== "Relationship") return;
      const { Id: id = "", Type: type = "", Target: target = "" } = attributes();
      links.push({ id, type: posix.basename(type), path: posix.resolve("/", folder, unescapeXml(target)).slice(1) });
    },
  });
  return links;
}

/** Excel writes a character that XML forbids as `_x000D_`. */
export function unescapeText(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Joins the differently formatted runs of one text, without the phonetic guide of Japanese workbooks. */
export class RichText implements XmlListener {
  private text = "";
  private isGuide = false;

  open(tag: string): void {
    if (tag === "rPh") this.isGuide = true;
  }

  close(tag: string, text: string): void {
    if (tag === "rPh") this.isGuide = false;
    else if (tag === "t" && !this.isGuide) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return unescapeText(text);
  }
}

async function readStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  const rich = new RichText();
  await archive.readXml(path, {
    open: (tag) => rich.open(tag),
    close(tag, text) {
      rich.close(tag, text);
      if (tag === "si" && strings.push(rich.take()) > MAX_SHEET_CELLS) throw tooManyCells(archive);
    },
  });
  return strings;
}

export function tooManyCells({ name }: Archive): CarrelError {
  return overLimit(name, `spans more than the limit of ${MAX_SHEET_CELLS.toLocaleString("en")} cells in a sheet`, [
    "sheet",
  ]);
}

async function readStyles(archive: Archive, path: string): Promise<NumberStyle[]> {
  const codes = new Map<string, string>();
  const styles: NumberStyle[] = [];
  let section = "";
  await archive.readXml(path, {
    open(tag, attributes) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(tag)) section = tag;
      if (tag !== "numFmt" && tag !== "xf") return;
      const { numFmtId: id = "0", formatCode = "" } = attributes();
      if (section === "numFmts") codes.set(id, unescapeXml(formatCode));
      if (section === "cellXfs") styles.push(numberStyle(id, codes.get(id)));
    },
  });
  return styles;
}
