import { expect, test } from "vitest";
import { roomTree } from "@/lib/room-tree";
import { placeToward, refusalOf } from "./places";

const room = (id: string, parentId: string | null, position: number, access = "owner") => ({
  id,
  parentId,
  position,
  access,
});
const tree = roomTree([
  room("a", null, 0),
  room("b", null, 1, "commenter"),
  room("a1", "a", 0),
  room("a2", "a", 1),
  room("a3", "a", 2),
  room("b1", "b", 0),
]);

test.each([
  ["a2", "ArrowUp", { parentId: "a", beforeId: "a1" }],
  ["a1", "ArrowDown", { parentId: "a", beforeId: "a3" }],
  ["a2", "ArrowDown", { parentId: "a" }],
  ["a2", "ArrowRight", { parentId: "a1" }],
  ["a2", "ArrowLeft", { parentId: null, beforeId: "b" }],
  ["a1", "ArrowUp", undefined],
  ["a1", "ArrowRight", undefined],
  ["a3", "ArrowDown", undefined],
  ["a", "ArrowLeft", undefined],
])("%s with %s goes to %j", (id, key, place) => {
  expect(placeToward(tree, tree.find(id), key)).toEqual(place);
});

test("a room goes neither inside itself nor into one that cannot be edited, yet may stay in such a one", () => {
  expect(refusalOf(tree, tree.find("a"), "a2")).toMatch(/inside itself/);
  expect(refusalOf(tree, tree.find("a"), "b")).toMatch(/cannot edit/);
  expect(refusalOf(tree, tree.find("b1"), "b")).toBeUndefined();
});
