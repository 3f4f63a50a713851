// Every input and output as it is now, for checking the wiring. START only lights its lamp here.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import { refuseUnheard } from "../../control/commands.ts";
import { pinName, type Pin } from "../../machine/pin.ts";
import type { Page } from "../draw/page.ts";
import { BAR, CURSOR, DIM, GOOD, PLAIN, RAISED, ROW_HEIGHT, ROWS, TINY } from "../draw/theme.ts";
import type { Panel } from "../panel.ts";
import { spindleKey } from "../run/manual.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { inputsOf, outputsOf, pinsOf, read, type Signal } from "./signals.ts";

const LIST_ROWS = ROWS - 1;
const PER_PAGE = 2 * LIST_ROWS;
const TEXT_COLUMNS = 23;
const MOVES: Partial<Record<Key, number>> = {
  UP: -1,
  DOWN: 1,
  LEFT: -LIST_ROWS,
  RIGHT: LIST_ROWS,
  PGUP: -PER_PAGE,
  PGDN: PER_PAGE,
  HOME: -Infinity,
  END: Infinity,
};

function inFull(pin: Pin): string {
  return `${pinName(pin)}${pin.inverted ? " inverted" : ""}${pin.pull ? ` pull${pin.pull}` : ""}`;
}

export class WiringScreen implements Screen {
  /** A limit switch or the emergency stop that is being tried raises an alarm. */
  readonly staysInAlarm = true;
  private outputs = false;
  private signals: readonly Signal[] = [];
  private at = 0;
  /** For the page in view: each signal's pins; and a bit for each that has been seen on, and off. */
  private pins: string[] = [];
  private seenOn = 0;
  private seenOff = 0;
  private detail = "";

  constructor(private readonly panel: Panel) {
    this.show(false);
  }

  get title(): string {
    return this.outputs ? "Outputs" : "Inputs";
  }

  get hint(): string {
    return this.outputs
      ? "ENTER switches the output, after a question."
      : "✓ marks one that has changed. START runs nothing.";
  }

  paint(page: Page): void {
    const { signals, outputs, pins, at } = this;
    const { rig } = this.panel.controller;
    const first = at - (at % PER_PAGE);
    for (let index = 0; index < pins.length; index++) {
      const { label, source } = signals[first + index];
      const value = read(rig, source, outputs);
      if (value) this.seenOn |= 1 << index;
      else this.seenOff |= 1 << index;
      const tried = !outputs && typeof value === "boolean" && this.seenOn & this.seenOff & (1 << index);
      const x = index < LIST_ROWS ? 4 : 162;
      const y = (index % LIST_ROWS) * ROW_HEIGHT;
      const lamp = typeof value === "string" ? "" : value ? "●" : tried ? "✓" : "○";
      const right = typeof value === "string" ? value : pins[index];
      const text = ` ${label}${right.padStart(TEXT_COLUMNS - label.length - 1)}`;
      page.text(x, y, 14, lamp, (value === true || tried ? GOOD : DIM) | TINY, ROW_HEIGHT - 1);
      page.text(
        x + 14,
        y,
        140,
        text,
        (first + index === at ? CURSOR : value === true ? RAISED : PLAIN) | TINY,
        ROW_HEIGHT - 1,
      );
    }
    page.row(LIST_ROWS, this.detail, BAR | TINY);
  }

  softKeys(): SoftKeys {
    const { outputs, signals } = this;
    return [
      { label: "INPUTS", on: !outputs, press: () => this.show(false) },
      { label: "OUTPUTS", on: outputs, press: () => this.show(true) },
      outputs && { label: "SWITCH", press: () => this.switch() },
      false,
      signals.length > PER_PAGE && { label: "MORE", press: () => this.turnPage() },
      { label: "CLOSE", press: () => this.panel.close() },
    ];
  }

  key(key: Key): boolean {
    const by = MOVES[key];
    if (by) this.moveTo(this.at + by);
    else if (key === "ENTER" && this.outputs) this.switch();
    else return false;
    return true;
  }

  start(): boolean {
    return true;
  }

  private show(outputs: boolean): void {
    this.outputs = outputs;
    this.signals = (outputs ? outputsOf : inputsOf)(this.panel.controller.rig);
    this.at = -PER_PAGE;
    this.moveTo(0);
  }

  private turnPage(): void {
    const next = this.at - (this.at % PER_PAGE) + PER_PAGE;
    this.moveTo(next < this.signals.length ? next : 0);
  }

  private moveTo(wanted: number): void {
    const { signals } = this;
    const { wiring } = this.panel.controller.rig.machine;
    const at = Math.max(0, Math.min(signals.length - 1, wanted));
    const first = at - (at % PER_PAGE);
    if (this.at < first || this.at >= first + PER_PAGE) {
      this.seenOn = this.seenOff = 0;
      this.pins = signals.slice(first, first + PER_PAGE).map(({ source }) => {
        const pins = pinsOf(wiring, source);
        return pins.length > 0 ? pinName(pins[0]) + (pins.length > 1 ? "+" : "") : "";
      });
    }
    this.at = at;
    const pins = pinsOf(wiring, signals[at].source).map(inFull).join(", ");
    this.detail = ` ${signals[at].label}${pins ? `: ${pins}` : wiring ? "" : ": the machine file gives no pins"}`;
  }

  private switch(): void {
    const { panel } = this;
    const { controller } = panel;
    const { label, source } = this.signals[this.at];
    if (source === "motors") throw new Refusal("The motors stay on, since the axes would lose their places.");
    refuseUnheard("output", controller.state);
    if (source === "rpm" || source === "spindleOn" || source === "spindleReverse") {
      const spindle = spindleKey(panel);
      if (spindle.on) return spindle.press();
      return panel.confirm(
        "Start the spindle? Stand clear of it. It turns once you have entered a speed.",
        "SPINDLE",
        spindle.press,
      );
    }
    const on = !read(controller.rig, source, true);
    const word = on ? "on" : "off";
    panel.confirm(`Switch ${label} ${word}? Whatever is wired to it acts at once.`, word.toUpperCase(), () => {
      const { flood, mist } = controller.rig.accessories;
      refuseUnheard("output", controller.state);
      if (source === "flood" || source === "mist") controller.command({ do: "coolant", flood, mist, [source]: on });
      else controller.command({ do: "output", output: Number(String(source).slice(6)), on });
    });
  }
}
