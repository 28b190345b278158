import { strToU8, zipSync } from "fflate";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** The XML of rows from the first down. A cell is a number, a text, null, or `[attributes, content]` as XML. */
export function sheetXml(rows, after = "") {
  const cellXml = (cell, reference) => {
    if (cell === null) return "";
    if (typeof cell === "string") return `<c r="${reference}" t="inlineStr"><is><t>${cell}</t></is></c>`;
    const [attributes, content] = typeof cell === "number" ? ["", `<v>${cell}</v>`] : cell;
    return `<c r="${reference}" ${attributes}>${content}</c>`;
  };
  const rowXml = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, i) => cellXml(cell, String.fromCharCode(65 + i) + (row + 1))).join("")}</row>`;
  return `<worksheet><sheetData>${rows.map(rowXml).join("")}</sheetData>${after}</worksheet>`;
}

/** An XLSX file. `sheets` maps names to rows or to XML. Style n has `formats[n - 1]`: a built-in id, or a code. */
export function buildWorkbook(sheets, { formats = [], strings = [], is1904 = false, hidden = [] } = {}) {
  const names = Object.keys(sheets);
  const link = (type, target) => `<Relationship Id="${target}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const entry = (name, i) =>
    `<sheet name="${name}" r:id="${i}.xml" state="${hidden.includes(name) ? "hidden" : "visible"}"/>`;
  const idOf = (format, i) => (typeof format === "number" ? format : 164 + i);
  const codes = formats.map((code, i) =>
    typeof code === "number" ? "" : `<numFmt numFmtId="${164 + i}" formatCode="${code}"/>`,
  );
  const styles = [0, ...formats.map(idOf)].map((id) => `<xf numFmtId="${id}"/>`);
  const links = names.map((_, i) => link("worksheet", `${i}.xml`)).join("");
  const parts = {
    "_rels/.rels": `<Relationships>${link("officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONS}"><workbookPr date1904="${Number(is1904)}"/><sheets>${names.map(entry).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links}${link("styles", "styles.xml")}${link("sharedStrings", "strings.xml")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts>${codes.join("")}</numFmts><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    "xl/strings.xml": `<sst>${strings.map((xml) => `<si>${xml}</si>`).join("")}</sst>`,
  };
  for (const [i, sheet] of Object.values(sheets).entries()) {
    parts[`xl/${i}.xml`] = typeof sheet === "string" ? sheet : sheetXml(sheet);
  }
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))));
}
