import fc from "fast-check";
import { expect, test } from "vitest";
import { EXTRA_GLYPHS } from "../../../firmware/board/pendant.ts";
import { GLYPHS } from "../../../host/virtual/glyphs.ts";
import { VirtualPendant } from "../../../host/virtual/pendant.ts";
import { CYCLES_PER_US } from "./chip.ts";
import { Rig } from "./rig.ts";

const open = (display = {}, more = {}) => Rig.open({ board: "reference-s3", wiring: { display, ...more } });

test("the board and the virtual mill give the same pixels, and send as many", () => {
  const { hardware, chip } = open();
  const virtual = new VirtualPendant({ nowUs: 0, block() {} });
  const displays = [hardware.pendant.display, virtual.boardEnd(() => true).display];
  chip.screen.pixelsSent = 0;
  const near = fc.integer({ min: -60, max: 380 });
  const place = fc.oneof({ arbitrary: near, weight: 9 }, { arbitrary: fc.integer({ min: -1e6, max: 1e6 }), weight: 1 });
  const colour = fc.nat(0xffff);
  const text = fc.string({
    unit: fc.constantFrom(...GLYPHS, ...EXTRA_GLYPHS, ..."\x01\x7fé€"),
    maxLength: 70,
    size: "max",
  });
  const call = fc.oneof(
    fc.tuple(fc.constant("fill"), place, place, place, place, colour),
    fc.tuple(fc.constant("line"), place, place, place, place, colour),
    fc.tuple(fc.constant("text"), place, place, text, fc.nat(2), colour, colour),
  );
  const same = ([name, ...values]) => {
    for (const display of displays) display[name](...values);
    expect(chip.screen.pixelsSent).toBe(virtual.pixelsSent);
    return Buffer.from(virtual.pixels.buffer).equals(Buffer.from(chip.screen.pixels.buffer));
  };
  const examples = [
    ["line", 5, 5, 5, 5, 1],
    ["text", -5, -3, "0".repeat(60), 0, 0xffff, 9],
    ["fill", 2 ** 31 - 1, 0, 2 ** 31 - 1, 9, 2],
    ["line", -(2 ** 31), 7, 2 ** 31 - 1, 7, 3],
  ].map((example) => [example]);
  fc.assert(fc.property(call, same), { seed: 9, numRuns: 1000, examples, endOnFailure: true });
  expect(chip.screen.windows).toBeGreaterThan(5000);
});

test("the display is reset, set up and cleared, and only then lit", () => {
  const rig = open();
  const { chip, commands } = rig;
  expect([rig.busPins, rig.displaySettings]).toEqual([
    [12, 11, 13, 10, 9],
    [9, 46, false, 40e6],
  ]);
  expect([chip.levels("q14"), chip.levels("q15"), chip.screen.pixels.some(Boolean)]).toEqual([[1, 0, 1], [0], false]);
  const releasedMs = (chip.history.get("q14")[2][0] - rig.startCycle) / CYCLES_PER_US / 1000;
  expect(commands[0].ms - releasedMs).toBeGreaterThan(120);
  expect(commands.map(({ bytes }) => bytes)).toEqual([["settings"], [0x11], [0x36, 0x28], [0x3a, 0x55], [0x20]]);
  rig.wait(1);
  expect(chip.level("q15")).toBe(1);
});

test("an ST7789 forgets the other controller's settings, and the machine file turns the picture", () => {
  const { commands } = open({ controller: "st7789", rotation: 180, invertColours: true, swapRedBlue: true });
  expect(commands.map(({ bytes }) => bytes)).toEqual([
    ["settings"],
    [0x01],
    [0x11],
    [0x36, 0xa8],
    [0x3a, 0x55],
    [0x21],
  ]);
  expect(commands[2].ms - commands[1].ms).toBeGreaterThan(120);
});

test("a card is mounted before the display's first traffic, and a display needs no card", () => {
  let toldBeforeMount;
  Rig.open({ board: "reference-s3" }, (rig) => {
    rig.card.mount = () => ((toldBeforeMount = rig.commands.length), true);
  });
  expect(toldBeforeMount).toBe(0);
  expect(open({}, { card: "none", spi: { miso: "none" } }).busPins).toEqual([12, 11, -1, 9]);
});

test("without a display there is no pendant, and no row is driven", () => {
  const rig = open("none");
  rig.wait(10);
  expect([rig.hardware.pendant, rig.commands, rig.chip.level("q16")]).toEqual([undefined, [], 0]);
});
