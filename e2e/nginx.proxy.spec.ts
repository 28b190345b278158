import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { Agent, fetch } from "undici";
import { PAYROLL } from "../test/payroll";
import { test } from "./support/fixtures";
import { freePorts } from "./support/free-ports";
import { ask, documentOf, openBlocks, sealedBlocks } from "./support/main-job";
import { startNginx } from "./support/nginx";
import { signIn } from "./support/sign-in";
import { button, createOwnerKey, startUpload } from "./support/upload";

test("behind the documented nginx, two people sign in, write, upload and ask", async ({ install, browser }) => {
  const [plain, tls, port] = await freePorts(3);
  const url = `https://127.0.0.1:${tls}`;
  const carrel = await install({
    env: { PORT: String(port), CARREL_URL: url, CARREL_TRUSTED_PROXIES: "127.0.0.1", CARREL_RATE_LIMIT: "1000" },
  });
  const nginx = await startNginx(carrel.scratch, { plain, tls, carrel: port });
  try {
    await carrel.start();
    const users = [
      await carrel.addUser("fiona@acme.example", "acme"),
      await carrel.addUser("eli@acme.example", "acme"),
    ];
    const throughTheForm = { ignoreHTTPSErrors: true, beforehand: () => undefined };
    const [fiona, eli] = [
      await signIn(browser, users[0], throughTheForm),
      await signIn(browser, users[1], throughTheForm),
    ];

    const cookies = await fiona.context().cookies();
    expect(cookies.map(({ name }) => name)).toContain("__Secure-carrel.sign-in");
    for (const cookie of cookies) {
      const name = expect.stringMatching(/^__(Secure|Host)-/);
      expect(cookie).toMatchObject({ name, secure: true, httpOnly: true, sameSite: "Lax" });
    }

    // Larger than the megabyte that nginx allows unless told.
    const rows = `${"Zed".repeat(100)},Other,1,1,1\n`.repeat(5000);
    await startUpload(fiona, "payroll.csv", PAYROLL + rows);
    await button(fiona, "Create dataset").click();
    await createOwnerKey(fiona, path.join(carrel.scratch, "recovery.txt"));

    const trusting = { NODE_EXTRA_CA_CERTS: nginx.certificateFile };
    const room = await carrel.json(["room", "create", "Planning", "--everyone"], users[0], trusting);
    for (const page of [fiona, eli]) await page.goto(`/w/acme/rooms/${room.id}`);
    await ask(eli, "Eli was here");
    await expect(documentOf(fiona)).toContainText("Eli was here");
    await ask(fiona, "So was Fiona");
    await expect(documentOf(eli)).toContainText("So was Fiona");
    await ask(fiona, "@analyst average bonus by department");
    await expect(openBlocks(fiona).getByRole("row", { name: "Engineering 7,310,004" })).toBeVisible();
    await expect(sealedBlocks(eli)).toContainText(/bonus.*payroll/is);

    for (const link of ["/invite/planted", "/setup?token=planted"]) {
      expect((await eli.goto(link)).headers()["strict-transport-security"]).toBe("max-age=31536000");
    }
    await expect.poll(nginx.logs).toMatch(/"GET \/invite" 200.*"GET \/setup" 200/s);
    expect(await nginx.logs()).not.toContain("planted");

    // A caller at a second address of loopback uses up its own limit, whatever it claims, and nobody else's.
    const ca = await fs.readFile(nginx.certificateFile);
    const batchFrom = async (localAddress: string, claimed: string) => {
      const dispatcher = new Agent({ localAddress, connect: { ca } });
      const batch = `${url}/api/trpc/${Array(50).fill("account.me").join()}?batch=1`;
      const { status } = await fetch(batch, { dispatcher, headers: { "x-forwarded-for": claimed } });
      await dispatcher.destroy();
      return status;
    };
    for (let n = 0; n < 20; n++) expect(await batchFrom("127.0.0.2", `192.0.2.${n}`)).toBe(401);
    expect(await batchFrom("127.0.0.2", "192.0.2.99")).toBe(429);
    expect(await batchFrom("127.0.0.3", "127.0.0.2")).toBe(401);
  } finally {
    for (const context of browser.contexts()) await context.close();
    await nginx.stop();
  }
});
