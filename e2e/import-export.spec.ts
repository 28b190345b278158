import fs from "node:fs/promises";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";

const DOT = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);
const LINES = Array.from({ length: 150 }, (_, index) => `Line ${index + 1}.`).join("\n\n");

async function writeWiki(folder: string): Promise<string> {
  const files = {
    "README.md": "# Handbook\n\nSee [pay](guides/pay.md).",
    "guides/pay.md": `# Pay\n\n![Dot](../dot.png) ![Far](https://far.invalid/a.png)\n\n${LINES}`,
    "guides/broken.md": Buffer.from([0x50, 0x4b, 3, 4, 0, 0, 0, 0, 8, 1]),
    "dot.png": DOT,
  };
  await fs.mkdir(path.join(folder, "guides"), { recursive: true });
  for (const [name, content] of Object.entries(files)) await fs.writeFile(path.join(folder, name), content);
  return folder;
}

test("a folder is imported, and one of its rooms is exported and printed", async ({ carrel, browser }, info) => {
  const page = await signIn(browser, await carrel.addUser("ada@acme.example", "acme"));
  await page.getByRole("main").getByRole("link", { name: "Import Markdown" }).click();
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Choose a folder" }).click();
  await (await chooser).setFiles(await writeWiki(info.outputPath("wiki")));
  await expect(page.getByRole("main").getByRole("status")).toHaveText("Imported 3 rooms. 1 was not imported.");
  await expect(page.getByRole("main").getByRole("listitem").first()).toContainText(/broken.md.*not a text file/);
  await expectAccessible(page);

  await page.getByRole("link", { name: "Open", exact: true }).click();
  const text = page.getByRole("textbox", { name: "Document" });
  await page.goto(new URL(await text.getByRole("link", { name: "pay" }).getAttribute("href"), page.url()).href);
  await expect(text.getByRole("img", { name: "Dot" })).toHaveJSProperty("naturalWidth", 1);

  await page.getByRole("button", { name: "Room actions" }).click();
  const download = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: "Export as HTML" }).click();
  const file = info.outputPath((await download).suggestedFilename());
  await (await download).saveAs(file);

  await page.emulateMedia({ media: "print", colorScheme: "dark" });
  await expect(page.getByRole("navigation").or(page.getByRole("button", { name: "Share" }))).toHaveCount(0);
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(255, 255, 255)");
  await expect(page.getByRole("heading", { name: "Pay" })).toHaveCSS("opacity", "1");
  const pages = (await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g);
  expect(pages.length).toBeGreaterThanOrEqual(4);

  const requested: string[] = [];
  const reader = await page.context().newPage();
  reader.on("request", (request) => requested.push(request.url()));
  await reader.goto(pathToFileURL(file).href);
  await expect(reader.getByRole("img", { name: "Dot" })).toHaveJSProperty("naturalWidth", 1);
  await expect(reader.getByText("Line 150.")).toBeVisible();
  expect(requested.map((url) => path.basename(url))).toEqual(["Pay.html"]);
});

test("the command line imports a folder, reports a bad file, and exports both formats", async ({ carrel }, info) => {
  const ada = await carrel.addUser("ada@acme.example", "acme");
  const { status, stdout } = await carrel.run(
    ["room", "import", await writeWiki(info.outputPath("wiki")), "--json"],
    ada,
  );
  const { files, ...counts } = JSON.parse(stdout);
  expect([status, counts]).toEqual([1, { imported: 3, failed: 1 }]);
  expect(files.map(({ room, error }) => room?.title ?? error)).toEqual([
    "Handbook",
    "guides",
    "It is not a text file: line 1 holds a NUL.",
    "Pay",
  ]);
  expect((await carrel.json(["room", "export", "Pay"], ada)).markdown).toMatch(/^# Pay\n\n!\[Dot\]\(\/api\/files\//);
  expect((await carrel.run(["room", "export", "Pay", "--format", "html"], ada)).stdout).toContain(
    DOT.toString("base64"),
  );
});
