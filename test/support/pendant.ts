// A whole machine for a test, worked only by its pendant's keys and buttons, and read from its screen.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { KEYS, SHIFTED_KEYS } from "../../firmware/board/pendant.ts";
import { CYAN } from "../../firmware/panel/draw/theme.ts";
import { TestMachine } from "./machine.ts";

/** Longer than the panel's refresh, so that the screen shows what a key did. */
const SETTLE_MS = 140;

export class TestPendant extends TestMachine {
  get pendant() {
    return this.mill.pendant;
  }

  /** The firmware learns from a key that there is a pendant. Two presses of SHIFT change nothing else. */
  powerOn() {
    super.powerOn();
    this.hold("SHIFT", 0);
    this.hold("SHIFT", 0);
  }

  /** The visible text, a line for each row, with runs of blanks as one. */
  get screen() {
    this.mill.advance(SETTLE_MS);
    return this.pendant.lines().join("\n");
  }

  /** Keys by name, such as "RUN", "PGDN" or "X". SHIFT is pressed first where one needs it. */
  press(...keys) {
    for (const key of keys) {
      if (!KEYS.includes(key)) this.hold("SHIFT", 25);
      this.hold(key, 25);
    }
    this.mill.advance(SETTLE_MS);
    return this;
  }

  /** Keeps one key down for a time. */
  hold(key, ms) {
    const number = KEYS.includes(key) ? KEYS.indexOf(key) : SHIFTED_KEYS.indexOf(key);
    if (number < 0) throw new Error(`there is no key ${key}`);
    this.pendant.down(number);
    this.mill.advance(ms);
    this.pendant.up(number);
    this.mill.advance(25);
  }

  type(text) {
    return this.press(...text);
  }

  /** Clears what the input line suggests, types the text and presses ENTER. */
  enter(text) {
    return this.press("CLEAR", ...text, "ENTER");
  }

  /** Without their blanks. */
  get softLabels() {
    const labels = ["", "", "", "", "", ""];
    for (const { x, y, text } of this.pendant.cells()) if (y >= 223) labels[Math.floor(x / 53.4)] += text.trim();
    return labels;
  }

  /** The soft key that has this label now. */
  soft(label) {
    this.mill.advance(SETTLE_MS);
    const index = this.softLabels.indexOf(label.replaceAll(" ", ""));
    if (index < 0) throw new Error(`there is no soft key ${label} on:\n${this.screen}`);
    return this.press(`F${index + 1}`);
  }

  /** The item of a menu that holds this text, by the arrows and ENTER. */
  choose(text) {
    this.press("HOME");
    for (let items = 0; items < 40; items++, this.press("DOWN"))
      if (this.marked.includes(text)) return this.press("ENTER");
    throw new Error(`there is no item ${text} on:\n${this.screen}`);
  }

  /** The text in the body that the cursor is on. */
  get marked() {
    const cells = this.pendant.cells().filter(({ y, paper }) => y >= 22 && y < 198 && paper === CYAN);
    return cells
      .map(({ text, x }, i) => (i && x - cells[i - 1].x > 8 ? ` ${text}` : text))
      .join("")
      .replace(/ +/g, " ")
      .trim();
  }

  /** The "start" or the "hold" button. */
  button(name) {
    for (const active of [true, false]) {
      this.set(name, active);
      this.mill.advance(40);
    }
    this.mill.advance(SETTLE_MS);
    return this;
  }

  turnWheel(clicks) {
    this.mechanics.handwheel += 4 * clicks;
    this.mill.advance(SETTLE_MS);
    return this;
  }

  /** With XSMILL_SHOTS set to a folder, saves the screen there, to be looked at. */
  shot(name) {
    const folder = process.env.XSMILL_SHOTS;
    this.mill.advance(SETTLE_MS);
    if (folder) mkdirSync(folder, { recursive: true });
    if (folder) writeFileSync(join(folder, `${name}.png`), this.pendant.png(2));
    return this;
  }
}
