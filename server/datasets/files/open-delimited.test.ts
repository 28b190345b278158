import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readText } from "@/test/read-text";
import { RecordSplitter } from "./split-records";

const TEXT = "name,city\nJosé,Zürich\nZoë,Malmö €\n";
const HEADER_TAKEN = ['The names were taken from line 1 ("name, city"). If it is data, set the header row to 0.'];
const ROWS = [
  ["José", "Zürich"],
  ["Zoë", "Malmö €"],
];

describe("encodings", () => {
  test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le"])("%s is read with or without a mark", async (encoding) => {
    for (const addBOM of encoding === "utf-32le" ? [true] : [true, false]) {
      const table = await readText(iconv.encode(TEXT, encoding, { addBOM }));
      expect(table).toMatchObject({
        names: ["name", "city"],
        values: ROWS,
        warnings: HEADER_TAKEN,
        detected: { encoding },
      });
    }
  });

  test.each([
    ["windows-1252", ["José Müller", "Crème brûlée", "L’été à 5 €"]],
    ["windows-1252", ["Søren Ærø", "São João", "Peña"]],
    ["windows-1250", ["Łódź", "Michał Wąsik", "Świętokrzyskie"]],
    ["windows-1251", ["Иван Петров", "Москва", "Отдел продаж"]],
    ["windows-1253", ["Αθήνα", "Θεσσαλονίκη", "Γιώργος Παπαδόπουλος"]],
    ["shift_jis", ["山田太郎", "東京都の営業部", "ありがとうございます"]],
    ["gb18030", ["北京市的销售部门", "我们在中国上海工作", "这是一个新的产品"]],
    ["euc-kr", ["서울특별시 영업부", "대한민국의 수도는 서울이다", "이것은 새로운 제품입니다"]],
    ["macintosh", ["José Müller", "Crème brûlée", "Zürich"]],
  ])("%s is recognised and named: %j", async (encoding, names) => {
    const table = await readText(iconv.encode(`name,n\n${names.map((name) => `${name},1\n`).join("")}`, encoding));
    expect(table.values.map(([name]) => name)).toEqual(names);
    expect(table.said).toContain(`read as ${encoding}`);
  });

  test("code pages that both give words are offered, and the answer is used", async () => {
    const bytes = iconv.encode("name,n\nDvořák,1\n", "windows-1250");
    const [question] = (await readText(bytes)).questions;
    expect(question.option).toBe("encoding");
    expect(question.choices).toContainEqual({ value: "windows-1250", label: "Dvořák (windows-1250)" });
    expect((await readText(bytes, { encoding: "windows-1250" })).values).toEqual([["Dvořák", "1"]]);
  });

  test("one accent on the last line decides the encoding", async () => {
    const table = await readText(Buffer.from(`name,n\n${"plain,1\n".repeat(50_000)}Renée,2`, "latin1"));
    expect(table.values.at(-1)).toEqual(["Renée", "2"]);
  });

  test("a character that straddles two pieces of the file survives", async () => {
    const long = "é😀".repeat(60_000);
    for (const encoding of ["utf-8", "utf-16le"]) {
      const table = await readText(iconv.encode(`a,b\nx,${long}`, encoding, { addBOM: encoding !== "utf-8" }));
      expect(table.values[0][1] === long).toBe(true);
    }
  });

  test("a stray byte in UTF-8 is reported, and spoils nothing else", async () => {
    const table = await readText(Buffer.concat([Buffer.from("a,b\nZürich Malmö,x"), Buffer.from([0xeb, 10])]));
    expect(table.values).toEqual([["Zürich Malmö", "x\ufffd"]]);
    expect(table.said).toContain("Line 2: a character is not valid utf-8");
  });

  test("NUL and a closing Ctrl+Z are removed and reported", async () => {
    const table = await readText("name,n\nA\0nn,1\nBob,2\n\x1a");
    expect(table.values.flat()).toEqual(["Ann", "1", "Bob", "2"]);
    expect(table.said).toContain("Line 2 and 1 more: a NUL");
  });

  test.each(["klingon", "base64"])("%s is refused as an encoding", async (encoding) => {
    await expect(readText(TEXT, { encoding })).rejects.toThrow("is not a known encoding");
  });
});

describe("separators and quotes", () => {
  test.each([",", ";", "\t", "|"])("%j is found under any line ends", async (separator) => {
    for (const ends of ["\n\n\n", "\r\r\r", ["\r\n", "\n", "\r"]]) {
      const lines = TEXT.replaceAll(",", separator).trim().split("\n");
      const table = await readText(lines.map((line, i) => line + ends[i]).join(""));
      expect(table).toMatchObject({ values: ROWS, warnings: HEADER_TAKEN, detected: { separator } });
    }
  });

  test.each([
    ["decimal commas", "a;b\n1,5;2,25\n", ["1.5", "2.25"]],
    ["commas in every cell", "Name, first;Price, net\nLee, Ann;1,5\n", ["Lee, Ann", "1.5"]],
    ["lists in cells", "id,tags\n1,a;b;c\n2,d;e;f\n", ["1", "a;b;c"]],
    ["one column of decimals", "price\n1,5\n2,25\n3,75\n", ["1.5"]],
    ["one column of prose", "note\nHello, you\nFine\nGood\nBad\nWell, no\n", ["Hello, you"]],
    ["one column of names", "name\nLee, Ann\nRay, Bob\nFox, Di\n", ["Lee, Ann"]],
    ["Excel's sep= line", "sep=:\r\na:b\r\n1,5:x\r\n", ["1.5", "x"]],
    ["spaces around cells", 'a, b, c\n1, "x, y" , z \n', ["1", "x, y", "z"]],
    ["quoted spaces and line breaks", 'a,b\n" x ","1\r\n""2"""\n', [" x ", '1\r\n"2"']],
    ["inch marks", 'a,b\n12" pipe,"Big" Joe\n3" nail,x\n', ['12" pipe', '"Big" Joe']],
    ["protected codes", 'a,b\n="007",x\n', ["007", "x"]],
  ])("%s", async (_, text, first) => {
    expect((await readText(text)).values[0]).toEqual(first);
  });

  test("a given separator wins", async () => {
    expect((await readText("a b\n1,5 x\n", { separator: " " })).values).toEqual([["1.5", "x"]]);
  });

  test.each(['a,b\n1,x\n2,"open\n3,y\n', 'a,b\n1,x\n2,"open\n3,y\n4,"z"\n', 'a;b\n1;x\n2;"open\n3;y\n'])(
    "an unclosed quotation mark names its line, and swallows no rows: %j",
    async (text) => {
      await expect(readText(text)).rejects.toThrow("Line 3 opens a quotation mark that is not closed.");
    },
  );

  test("any cells come back as they were written, wherever the text is cut", () => {
    const cell = fc.string({ unit: fc.constantFrom("a", ",", '"', "\n", "\r", " ", "=", "é"), maxLength: 6 });
    const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 6 });
    const property = fc.property(rows, fc.constantFrom("\n", "\r\n", "\r"), fc.nat(9), (records, end, size) => {
      const write = (text) => (/^[aé=]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
      const text = records.map((cells) => cells.map(write).join(",") + end).join("");
      const splitter = new RecordSplitter(",");
      const pieces = text.match(new RegExp(`[^]{1,${size + 1}}`, "g")) ?? [];
      const read = [...pieces.flatMap((piece) => splitter.split(piece, false)), ...splitter.split("", true)];
      expect(read.map(({ cells }) => cells)).toEqual(records);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

test.each([
  ["PK\x03\x04\x14\0", "a damaged or incomplete workbook"],
  [gzipSync(TEXT), "a gzip archive"],
  ["<html><table>", "HTML or XML"],
  [Buffer.from(Array.from({ length: 4000 }, (_, i) => (i * 73 + (i >> 3)) % 256)), "a binary file"],
  ["", "empty"],
  ["\ufeff\n,,\n \n", "empty"],
])("what is not a delimited table is refused for what it is (%#)", async (content, format) => {
  await expect(readText(content)).rejects.toMatchObject({
    code: "invalid_input",
    message: expect.stringContaining(`"table.csv" is ${format}`),
  });
});
