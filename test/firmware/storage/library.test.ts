import { describe, expect, test } from "vitest";
import { Library } from "../../../firmware/storage/library.ts";
import { Disk, programs, read, refusal, store } from "./disk.ts";

describe.each([
  ["flash", false],
  ["a card", true],
])("on %s", (_, caseBlind) => {
  function setUp() {
    const disk = new Disk(caseBlind).put("programs/Part.nc", "G0 X1").put("machine.json", "{}");
    return { disk, library: new Library(disk) };
  }

  test("a program is a plain file, byte for byte", () => {
    const { disk, library } = setUp();
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    store(library, "Träger 2.nc", bytes);
    expect(disk.get("programs/Träger 2.nc")).toEqual(bytes);
    expect([...library.list()]).toEqual([
      { name: "Part.nc", size: 5 },
      { name: "Träger 2.nc", size: 256 },
    ]);
  });

  test("files copied on by a PC open whatever their length of name, and its hidden files are left out", () => {
    const { disk, library } = setUp();
    const long = `${"x".repeat(100)}.nc`;
    disk.put(`programs/${long}`, "M30").put("programs/._Part.nc", "");
    expect([...library.names()]).toEqual(["Part.nc", long]);
    library.rename(long, "short.nc");
    expect(read(library, "short.nc")).toBe("M30");
  });

  test("case is ignored", () => {
    const { disk, library } = setUp();
    expect(read(library, "PART.NC")).toBe("G0 X1");
    store(library, "part.nc", "M2");
    expect(programs(disk)).toEqual([["Part.nc", "M2"]]);
    library.rename("part.nc", "PART.NC");
    expect(disk.paths()).toEqual(["machine.json", "programs/PART.NC"]);
    library.remove("part.nc");
    expect(programs(disk)).toEqual([]);
  });

  test("the old program stays until the commit, and a cancel leaves no trace", () => {
    const { disk, library } = setUp();
    const draft = library.create("Part.nc");
    draft.write(Buffer.from("half"));
    store(library, "other.nc", "M2");
    expect(read(library, "Part.nc")).toBe("G0 X1");
    expect(() => library.create("PART.NC")).toThrow(refusal("busy"));
    expect(disk.paths()).toContain("programs/Part.nc~new");
    draft.cancel();
    expect(() => draft.commit()).toThrow(/already ended/);
    expect(disk.paths()).toEqual(["machine.json", "programs/Part.nc", "programs/other.nc"]);
  });

  test("the space of a transfer that a power cut ended is freed by the next one", () => {
    const { disk, library } = setUp();
    disk.put("programs/huge.nc~new", "x".repeat(1000)).capacity = disk.used();
    store(library, "next.nc", "M2");
    expect(disk.used()).toBe(9);
  });

  test("an open program cannot be changed under its reader", () => {
    const { library } = setUp();
    const [first, second] = [library.open("part.nc"), library.open("Part.nc")];
    first.close();
    first.close();
    const draft = library.create("Part.nc");
    for (const change of [() => draft.commit(), () => library.remove("Part.nc"), () => library.rename("Part.nc", "b")])
      expect(change).toThrow(refusal("busy", /in use/));
    second.close();
    draft.commit();
    expect(read(library, "Part.nc")).toBe("");
  });

  test("renaming never overwrites, and a missing program is named", () => {
    const { library } = setUp();
    store(library, "b.nc", "M2");
    expect(() => library.rename("b.nc", "PART.NC")).toThrow(refusal("exists"));
    expect(() => library.remove("c\x1b[2J")).toThrow(refusal("missing", /no program "c\?\[2J"/));
  });

  test("a bad name touches nothing", () => {
    const { disk, library } = setUp();
    disk.put("programs/Part.nc~old", "older");
    const paths = ["../machine.json", "..\\machine.json", "/machine.json", "a/b", "C:x", "..", ".", ""];
    for (const name of [...paths, "a\0", "a\n", "a\x9b", "Part.nc.", "a ", "Part.nc~OLD", "nul.nc", "é".repeat(29)]) {
      expect(library.open(name)).toBeUndefined();
      expect(() => library.create(name)).toThrow(refusal("name"));
      expect(() => library.rename("Part.nc", name)).toThrow(refusal("name"));
      expect(() => library.remove(name)).toThrow(refusal("missing"));
    }
    expect(disk.steps).toBe(0);
  });
});
