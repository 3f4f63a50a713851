import { describe, expect, test } from "vitest";
import { FileError } from "../../../firmware/board/board.ts";
import { FirmwareCrash } from "../../../host/virtual/crash.ts";
import { onXs, WORDS } from "./rig.ts";

function said(body, options = {}, ms = 10) {
  const { mill, lines } = onXs(body, options);
  mill.powerOn();
  mill.advance(ms);
  return lines();
}

describe("the Board on XS", () => {
  test("timers, soon and promises run in order, in virtual time", () => {
    const body = `
      board.every(4, () => say("every " + board.nowMs()));
      board.soon(() => { say("first"); Promise.resolve().then(() => say("promise")); });
      board.soon(() => say("second"));
      say("main");`;
    expect(said(body)).toEqual(["main", "first", "promise", "second", "every 4", "every 8"]);
  });

  test("arrays with gaps outlive garbage collections", () => {
    const body = `
      let turns = 0;
      board.every(1, () => {
        const kept = [];
        for (let i = 0; i < 40; i++) {
          new Uint8Array(64).fill(i + 1);
          const gapped = [];
          gapped[0] = "x" + i;
          new Uint8Array(40).fill(5 + (i % 8));
          gapped[2] = i;
          kept.push(gapped);
        }
        if (++turns === 500) say(kept[39].join());
      });`;
    expect(said(body, {}, 3000)).toEqual(["x39,,39"]);
  });

  test("the engine turns motors and wakes script", () => {
    const { mill, lines } = onXs(`
      const { pulses } = open();
      const segment = new Int32Array(${WORDS.segment});
      segment.set([1, 10, 30]);
      pulses.onWake = () => say("woken after " + (board.nowMs() - pushedMs));
      say(pulses.push(segment) + " " + pulses.command(1, 2, 3));
      const pushedMs = board.nowMs();
      try { pulses.push(new Int32Array(2)); } catch (error) { say(error.name); }`);
    mill.powerOn();
    mill.advance(10);
    expect(lines()).toEqual(["1 123", "RangeError", "woken after 3"]);
    expect(mill.mechanics.steps(0)).toBe(30);
  });

  test("pins and ports reach the machine, and a part that is not fitted is absent", () => {
    const body = `
      const h = open();
      h.spindleDuty(0.25);
      say([h.output("flood", true), h.output("mist", true), h.input("door"), h.input("start"), h.input("input1"), h.card]);
      const into = new Uint8Array(8);
      board.every(1, () => h.serial.write(into.subarray(2, 2 + h.serial.read(into.subarray(2)))));
      board.every(5, () => say(h.handwheel.read()));`;
    const { mill, lines } = onXs(body, { without: ["mist", "input1", "card"] });
    mill.mechanics.switches.set("door", true);
    mill.powerOn();
    mill.mechanics.handwheel = -7;
    mill.serial.write("echo this");
    mill.advance(6);
    expect(lines()).toEqual(["true,false,true,false,,", "-7"]);
    expect(mill.serial.read().toString()).toBe("echo this");
    expect([...mill.mechanics.outputs, mill.mechanics.spindleDuty]).toEqual(["flood", 0.25]);
  });

  test("files are written, listed, renamed and read, and a failure has its reason", () => {
    const { mill, lines } = onXs(`
      const { files } = board;
      const writer = files.create("parts/a");
      writer.write(Uint8Array.of(1, 2, 3));
      writer.close();
      files.rename("parts/a", "parts/é");
      say([...files.list("parts")] + " " + files.open("parts/a"));
      const reader = files.open("parts/é"), into = new Uint8Array(4);
      say([reader.size, reader.read(into, 1), into]);
      try { files.create("big").write(new Uint8Array(999)); } catch (error) { say([error.reason, error.message]); }`);
    mill.flash.capacityBytes = mill.flash.usedBytes + 100;
    mill.powerOn();
    expect(lines()).toEqual(["é undefined", "3,2,2,3,0,0", "full,there is no room for big"]);
  });

  test("the firmware's own copy of FileError recognises the board's", () => {
    const top = `const FileError = ${FileError};`;
    const body = `
      try { board.files.rename("a", "b"); } catch (error) { say(error instanceof FileError); }
      say(new Error("other") instanceof FileError);`;
    expect(said(body, { top })).toEqual(["true", "false"]);
  });

  test("restart starts the firmware afresh", () => {
    expect(said(`say(board.nowMs()); board.every(4, () => { board.restart(); say("lost"); });`)).toEqual([
      "0",
      "0",
      "0",
    ]);
  });
});

describe("a crash", () => {
  test.each([
    ["an exception", `function drill() { throw new Error("no tool"); } drill();`, /Error: no tool\s+at drill/],
    ["a thrown text", `throw "plain";`, /not caught: plain/],
    ["a rejection", `Promise.reject(new Error("late"));`, /Error: late/],
    ["a leak of slots", `for (let list; ; ) list = { list };`, /out of memory/],
    ["a leak of chunks", `for (const list = []; ; ) list.push(new Uint8Array(999));`, /out of memory/],
    ["endless recursion", `(function deeper() { deeper(); })();`, /stack overflowed/],
    ["a catch around too much", `try { new Uint8Array(200000); } catch {}`, /out of memory/],
  ])("from %s switches everything off and says why", (_, code, message) => {
    const { mill } = onXs(`open().output("spindleOn", true); board.every(5, () => { ${code} });`);
    mill.powerOn();
    mill.advance(1);
    expect(mill.mechanics.outputs.size).toBe(1);
    expect(() => mill.advance(10)).toThrow(message);
    expect([mill.running, mill.mechanics.outputs.size]).toEqual([false, 0]);
    mill.powerOn();
    expect(mill.running).toBe(true);
  });

  test("comes from a bundle that XS cannot parse", () => {
    expect(() => said("let let")).toThrow(FirmwareCrash);
    expect(() => said("let let")).toThrow(/SyntaxError/);
  });
});

describe("memory", () => {
  const slots = (kb) => `let slots; for (let i = 0; i < ${kb * 32}; i++) slots = { slots };`;
  const chunks = (kb) => `const chunks = new Uint8Array(${kb * 1024});`;
  const holding = (slotKb, chunkKb) => `${slots(slotKb)} ${chunks(chunkKb)}
    board.every(1, () => { for (let i = 0; i < 500; i++) [slots, chunks, { text: "litter " + i }]; });`;

  function peakKb(body, options = {}) {
    const { mill } = onXs(body, { measureHeap: true, ...options });
    mill.powerOn();
    mill.advance(10);
    return mill.peakHeapBytes / 1024;
  }

  test.each([
    [124, 0],
    [62, 62],
    [0, 124],
  ])("%i KB of slots and %i KB of chunks fit and are measured, and 20 KB more do not", (slotKb, chunkKb) => {
    const peak = peakKb(holding(slotKb, chunkKb));
    expect(peak).toBeGreaterThan(126);
    expect(peak - peakKb(holding(0, 0))).toBeCloseTo(124, 0);
    expect(() => said(holding(slotKb + 10, chunkKb + 10))).toThrow(/out of memory/);
  });

  test("loaded code and tables take none of it", () => {
    const top = `const table = Array.from({ length: 20000 }, (_, i) => ({ i }));`;
    const closure = `const f = () => "${"long ".repeat(9000)}"; const text = f(); board.every(1, () => [f, text, table]);`;
    expect(peakKb(closure, { top })).toBeLessThan(6);
  });

  test("the peak includes what is live only during a call to the board", () => {
    expect(peakKb(`board.soon(() => { ${chunks(50)} board.nowMs(); });`)).toBeGreaterThan(50);
  });
});

describe("what a module made while it loaded is read-only", () => {
  test.each([
    ["let count = 0;", "count++"],
    ["const state = { deep: { n: 0 } };", "state.deep.n = 1"],
    ["const state = {};", "state.n = 1"],
    ["const list = [];", "list.push(1)"],
    ["const list = [1];", "list[0] = 2"],
    ["const list = [2, 1];", "list.sort()"],
    ["const scratch = new Float64Array(6);", "scratch[0] = 1"],
    ["const scratch = new Float64Array(6);", "scratch.fill(1)"],
    ["const cache = new Map();", "cache.set(1, 2)"],
    ["const word = /a/g;", "word.exec('aa')"],
    ["const next = (() => { let n = 0; return () => n++; })();", "next()"],
    ["class A { static #n = 0; static next() { A.#n++; } }", "A.next()"],
    ["class Named extends Error {}", "new Named().name = 'Named'"],
  ])("%s then %s", (top, change) => {
    expect(said("say('loaded')", { top: `${top} ${change};` })).toEqual(["loaded"]);
    expect(() => said(change, { top })).toThrow(/TypeError/);
  });

  test("but can be read", () => {
    const top = "const map = new Map([[1, 'one']]), word = /(a+)b/, list = [3, 4], bytes = Uint8Array.of(5);";
    const body = "say([map.get(1), [...map.keys()], word.exec('caab')[1], list.map((n) => n * 2), bytes[0]]);";
    expect(said(body, { top })).toEqual(["one,1,aa,6,8,5"]);
  });
});
