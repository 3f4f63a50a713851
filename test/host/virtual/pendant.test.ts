import { expect, test } from "vitest";
import { EXTRA_GLYPHS, LARGE, NORMAL, SMALL } from "../../../firmware/board/pendant.ts";
import { GLYPHS } from "../../../host/virtual/glyphs.ts";
import { VirtualMill } from "../../../host/virtual/mill.ts";

const MACHINE = { axes: { X: { min: -200, max: 0 } } };
const WHITE = 0xffff;

function start() {
  const mill = new VirtualMill(MACHINE, { firmware: () => {} });
  const open = () => mill.powerOn().open(mill.machine).pendant!;
  return { mill, pendant: mill.pendant, open, ...open() };
}

test("the screen reads as text, without what was covered or clipped", () => {
  const { pendant, display } = start();
  display.text(100, 40, "12.5", LARGE, WHITE, 0);
  display.text(0, 40, "X", LARGE, WHITE, 0);
  display.text(0, 0, "  G1   X1\x1b", NORMAL, WHITE, 0);
  display.text(302, 100, "clipped", SMALL, WHITE, 0);
  display.text(0, 120, "    ", SMALL, WHITE, 0);
  display.fill(0, 14, 320, 2, WHITE);
  expect(pendant.lines()).toEqual(["G1 X1□", "X 12.5", "cli"]);
  display.text(24, 0, "0", NORMAL, 1, 2);
  display.fill(118, 40, 18, 32, 0);
  expect(pendant.lines()).toEqual(["G0 X1□", "X 1 .5", "cli"]);
  expect(pendant.cells()[3]).toEqual({ text: "0", x: 24, y: 0, font: NORMAL, ink: 1, paper: 2 });
});

test("a call takes the bus's time, and marks what it changed", () => {
  const { mill, pendant, display } = start();
  display.fill(-10, -10, 400, 300, 31);
  expect(pendant.pixelsSent).toBe(320 * 240);
  expect(mill.nowMs / ((320 * 240 * 16) / 40e3)).toBeCloseTo(1.025, 2);
  expect(pendant.changedMs).toBe(mill.nowMs);
  pendant.takeDirty();
  display.line(12, 8, 10, 5, WHITE);
  expect(pendant.takeDirty()).toEqual({ x: 10, y: 5, width: 3, height: 4 });
  expect(pendant.takeDirty()).toBeUndefined();
  expect(pendant.pixels.filter((colour) => colour === WHITE)).toHaveLength(4);
});

test("presses wait, and only a single key is held", () => {
  const { pendant, keypad } = start();
  pendant.down(3);
  expect(keypad.held()).toBe(3);
  pendant.down(4);
  expect(keypad.held()).toBe(-1);
  pendant.releaseAll();
  expect([keypad.take(), keypad.take(), keypad.take(), keypad.held()]).toEqual([3, 4, -1, -1]);
});

test("a power cut blanks the screen, and a key that is down at power-up does not count", () => {
  const { mill, pendant, display, open } = start();
  display.text(0, 0, "on", NORMAL, WHITE, 31);
  mill.cutPower();
  display.text(0, 0, "ghost", NORMAL, WHITE, 31);
  expect([pendant.lines(), pendant.pixels.some(Boolean)]).toEqual([[], false]);
  pendant.down(17);
  const { keypad } = open();
  expect([keypad.take(), keypad.held()]).toEqual([-1, -1]);
});

test("firmware on XS draws and reads keys", () => {
  const firmware = `export default (board) => {
    const { display, keypad } = board.open({ stepping: { tickUs: 10 } }).pendant;
    board.every(10, () => display.text(8, 16, "Ø\\0😀 " + keypad.take() + " " + keypad.held(), 1, 65535, 0));
  };`;
  const mill = new VirtualMill(MACHINE, { firmware });
  mill.powerOn();
  mill.pendant.down(7);
  mill.advance(15);
  expect(mill.pendant.lines()).toEqual(["Ø□□ 7 7"]);
});

test.each([SMALL, NORMAL, LARGE] as const)(
  "font %i has a glyph of its own for each character, and a box for others",
  (font) => {
    const { pendant, display } = start();
    const shape = (character) => {
      display.text(0, 0, character, font, WHITE, 0);
      return pendant.pixels.slice(0, 320 * 32).join();
    };
    expect(new Set([...GLYPHS].map(shape)).size).toBe(95 + EXTRA_GLYPHS.length + 1);
    expect(new Set(["□", "\0", "\x1b", "\x7f", "é", "\ud83d"].map(shape)).size).toBe(1);
  },
);
