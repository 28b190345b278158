/** Takes the README's screenshot from the sample company: `npm run build && npx tsx e2e/readme-image.ts`. */
import fs from "node:fs/promises";
import path from "node:path";
import { chromium, expect } from "@playwright/test";
import { newCarrel } from "./support/carrel";
import { chromiumOptions } from "./support/chromium";
import { ask, openBlocks, sealedBlocks } from "./support/main-job";
import { signIn } from "./support/sign-in";

const carrel = await newCarrel({ demo: true });
const browser = await chromium.launch(chromiumOptions());
try {
  await carrel.start();
  const passphrase = /passphrase: (\S+)/.exec(carrel.output())[1];
  const person = async (name: string) => {
    const [, email, password] = new RegExp(`(${name}@\\S+) +password (\\S+)`).exec(carrel.output());
    return signIn(
      browser,
      { url: carrel.url, email, password },
      { viewport: { width: 640, height: 720 }, deviceScaleFactor: 2 },
    );
  };
  const [eli, sam, farah] = [await person("eli"), await person("sam"), await person("farah")];
  const call = async (page, route: string, data: object) => {
    const headers = { origin: carrel.url, "x-carrel-workspace": "paper-moon-kites" };
    return (await (await page.request.post(`/api/trpc/${route}`, { headers, data })).json()).result.data;
  };
  const markdown = "Before Thursday: are we even-handed across teams?";
  const { url } = await call(eli, "rooms.create", { title: "Bonus review", markdown, everyone: "editor" });
  for (const page of [eli, sam]) await page.goto(url);
  await eli.getByText(markdown).click();
  await eli.keyboard.press("End");
  await eli.keyboard.press("Enter");
  await ask(eli, "@analyst average bonus by department");

  await farah.goto("/w/paper-moon-kites/inbox");
  await farah.getByRole("button", { name: "Approve", exact: true }).click();
  await farah.getByLabel("Passphrase").fill(passphrase);
  await farah.keyboard.press("Enter");
  await expect(openBlocks(eli)).toContainText("can also see this", { timeout: 60_000 });
  await expect(sealedBlocks(sam)).toBeVisible();
  for (const page of [eli, sam]) await page.evaluate(() => (document.activeElement as HTMLElement).blur());

  const captions = ["<b>Eli</b> asked, and the owner approved", "<b>Sam</b>, in the same room at the same moment"];
  const shots = await Promise.all([eli, sam].map(async (page) => (await page.screenshot()).toString("base64")));
  const figure = (shot: string, at: number) =>
    `<div><p style="margin:0 4px 10px">${captions[at]}</p>
     <img width="640" style="display:block;border:1px solid #d4d4d8;border-radius:10px" src="data:image/png;base64,${shot}"></div>`;
  const sheet = await browser.newPage({ viewport: { width: 1356, height: 600 }, deviceScaleFactor: 1.5 });
  await sheet.setContent(
    `<body style="display:flex;gap:24px;margin:20px 24px 24px;background:#f4f4f5;color:#3f3f46;font:16px Inter,system-ui">${shots.map(figure).join("")}`,
  );
  await fs.mkdir("docs/images", { recursive: true });
  await sheet.screenshot({ path: path.join("docs/images/two-readers.png"), fullPage: true });
} finally {
  await browser.close();
  await carrel.dispose();
}
