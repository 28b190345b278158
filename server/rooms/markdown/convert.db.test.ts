import { expect, test } from "vitest";
import { testHost } from "../../../test/test-host";
import { convert } from "./convert";

const host = testHost();

test("a large text comes back whole from its thread, and the server goes on meanwhile", async () => {
  const { api } = await (await host.addWorkspace()).addMember("Ann");
  const markdown = Array.from({ length: 2000 }, (_, index) => `Line **${index}**`).join("\n\n");
  const { id: roomId } = await api.rooms.create.mutate({ title: "Long", markdown });
  expect((await api.blocks.exportRoom.query({ roomId })).markdown).toBe(markdown);

  const nextTurn = new Promise((resolve) => setImmediate(resolve, "server"));
  const converted = convert("readText", markdown);
  expect(await Promise.race([converted, nextTurn])).toBe("server");
  await converted;
});

test("a text that outlasts its deadline is refused, and the next one is read", async () => {
  const [slow, next] = [convert("readText", "![".repeat(250_000), 1), convert("readText", "a".repeat(30_000))];
  await expect(slow).rejects.toMatchObject({ code: "too_large", message: expect.stringMatching(/takes too long/) });
  expect((await next).length).toBeGreaterThan(30_000);
});
