// Writes what happens between moves. What plain G-code has no code for is left to the operator, at a stop.
import type { Dialect } from "../../firmware/machining/dialect.ts";
import { isHarmless } from "../../firmware/machining/equipment.ts";
import { SPINDLE_CODES } from "../../firmware/machining/rows.ts";
import type { Deed } from "./items.ts";
import type { Output } from "./output.ts";
import { decimal } from "./text.ts";

/** The dialect has made a message of it, which follows. */
const SHOWN_COMMENT = /^\s*(msg|debug|print)\s*,/i;

export class Deeds {
  private spindle = "";
  private flood = false;
  private mist = false;

  constructor(
    private readonly output: Output,
    private readonly dialect: Dialect,
    private readonly hasM6: boolean,
  ) {}

  write(deed: Deed): void {
    const { output } = this;
    const { text } = output;
    switch (deed.type) {
      case "comment":
        return SHOWN_COMMENT.test(deed.text) ? undefined : text.comment(deed.text);
      case "message":
        return deed.serial ? text.comment(deed.text) : text.message(deed.text);
      case "warning":
        return output.warn(deed.text);
      case "dwell":
        return text.line(`G4 P${decimal(deed.seconds, 4)}`);
      case "spindle":
        return this.turn(deed.direction === "off" ? "M5" : `S${decimal(deed.rpm, 2)} ${SPINDLE_CODES[deed.direction]}`);
      case "coolant":
        return this.cool(deed.flood, deed.mist);
      case "tool":
        return this.changeTool(deed.tool);
      case "stop":
        return this.stop(deed);
      case "output":
        output.warn(
          `plain G-code cannot switch output ${deed.output}, so the program stops for the operator to do it.`,
        );
        return this.ask(`Switch output ${deed.output} ${deed.on ? "on" : "off"}`);
      case "equipment":
        return this.useEquipment(deed.code, deed.text);
      case "end":
        return;
    }
  }

  private turn(words: string): void {
    if (words !== this.spindle) this.output.text.line((this.spindle = words));
  }

  /** M9 is the only way to switch either off. */
  private cool(flood: boolean, mist: boolean): void {
    const { text } = this.output;
    if ((this.flood && !flood) || (this.mist && !mist)) {
      text.line("M9");
      this.flood = this.mist = false;
    }
    if (mist) this.output.warn("mist is M7, which Grbl takes only if it was built with ENABLE_M7.");
    if (mist && !this.mist) text.line("M7");
    if (flood && !this.flood) text.line("M8");
    [this.flood, this.mist] = [flood, mist];
  }

  private changeTool(tool: number): void {
    const { flood, mist } = this;
    this.turn("M5");
    this.cool(false, false);
    if (this.hasM6) this.output.text.line(`T${tool} M6`);
    else this.ask(tool === 0 ? "Take the tool out" : `Load tool T${tool}`);
    this.cool(flood, mist);
  }

  private stop({ optional, text, staysUp }: Extract<Deed, { type: "stop" }>): void {
    if (staysUp) this.output.warn("the tool leaves this bore at rapid after the stop, even if it has been jogged.");
    if (this.spindle.startsWith("S")) this.output.text.message("The spindle is still turning");
    if (text !== undefined) this.output.text.message(text);
    this.output.text.line(optional ? "M1" : "M0");
  }

  private useEquipment(code: string, summary: string): void {
    const what = `${code} (${summary[0].toLowerCase()}${summary.slice(1)})`;
    const row = this.dialect.codes.table[code];
    if (row && isHarmless(row)) {
      this.output.warn(`${what} is left out, since plain G-code has no code for it.`);
      return this.output.text.comment(`${code}: ${summary}`);
    }
    this.output.warn(`plain G-code has no code for ${what}, so the program stops for the operator to do it.`);
    this.ask(summary);
  }

  private ask(request: string): void {
    this.stop({ type: "stop", optional: false, text: `${request}, then start`, ...this.output.place });
  }
}
