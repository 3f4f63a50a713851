import { describe, expect, test } from "vitest";
import { FileError } from "../../../firmware/board/board.ts";
import { Rig } from "./rig.ts";

function put(files, path, text, append) {
  const writer = files.create(path, append);
  for (const word of text.split(/(?= )/)) writer.write(Buffer.from(word));
  writer.close();
}

function get(files, path) {
  const reader = files.open(path);
  const bytes = Buffer.alloc(reader.size + 5);
  const count = reader.read(bytes, 0);
  reader.close();
  return bytes.toString("utf8", 0, count);
}

function reasonOf(work) {
  try {
    return work();
  } catch (error) {
    return error instanceof FileError ? error.reason : error;
  }
}

describe.each([
  ["flash", (rig) => [rig.board.files, rig.flash.volume]],
  ["card", (rig) => [rig.hardware.card, rig.card.volume]],
])("%s", (_, pick) => {
  const open = () => pick(Rig.open({ board: "6x" }));

  test("writes, appends, replaces and makes folders", () => {
    const [files, volume] = open();
    put(files, "a/b/c.nc", "G0 X1", true);
    put(files, "a/b/c.nc", " Y2 Z3", true);
    expect(get(files, "a/b/c.nc")).toBe("G0 X1 Y2 Z3");
    put(files, "a/b/c.nc", "M30");
    expect([get(files, "a/b/c.nc"), files.open("a/b"), files.open("none")]).toEqual(["M30", undefined, undefined]);
    expect(volume.openCount).toBe(0);
  });

  test("lists files only, however many", () => {
    const [files] = open();
    const names = Array.from({ length: 64 }, (_, index) => `${index}.nc`);
    for (const path of ["top", "jobs/old/1.nc", ...names.map((name) => `jobs/${name}`)]) put(files, path, "x");
    expect(["jobs", "", "none", "top"].map((folder) => [...files.list(folder)])).toEqual([names, ["top"], [], []]);
  });

  test("a rename never replaces a file, and removing nothing is no error", () => {
    const [files] = open();
    put(files, "a", "first");
    put(files, "b", "second");
    expect(reasonOf(() => files.rename("a", "b"))).toBe("failed");
    files.rename("a", "new/a");
    files.remove("a");
    expect([get(files, "new/a"), get(files, "b")]).toEqual(["first", "second"]);
    files.remove("b");
    expect(files.open("b")).toBeUndefined();
  });

  test("a full medium is told apart, also when only closing finds it out", () => {
    const [files, volume] = open();
    volume.failsToFlush = true;
    expect([reasonOf(() => put(files, "a", "x")), volume.openCount]).toEqual(["full", 0]);
    volume.room = 3;
    expect(reasonOf(() => files.create("b").write(Buffer.from("four")))).toBe("full");
  });
});

test("a file of a card that was taken out fails, and never reads from another", () => {
  const rig = Rig.open({ board: "6x" });
  put(rig.hardware.card, "old", "old");
  const stale = rig.hardware.card.open("old");
  rig.card.inserted = false;
  expect([rig.hardware.card, rig.hardware.card, rig.card.mounts]).toEqual([undefined, undefined, 2]);

  rig.card.inserted = true;
  rig.chip.now += 2001 * 240_000;
  put(rig.hardware.card, "new", "new");
  const fresh = rig.hardware.card.open("new");
  expect(reasonOf(() => stale.read(new Uint8Array(3), 0))).toBe("failed");
  stale.close();
  expect(fresh.read(new Uint8Array(3), 0)).toBe(3);
});

test("an empty slot with a detect switch is never asked", () => {
  const rig = Rig.open({ board: "6x", wiring: { card: { detect: "gpio27" } } });
  expect([rig.hardware.card, rig.card.mounts, rig.busPins]).toEqual([undefined, 0, [18, 23, 19, 5]]);
  rig.setInput(27, 1);
  expect(rig.hardware.card).toBeDefined();
});
