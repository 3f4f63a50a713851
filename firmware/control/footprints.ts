// What reading leaves behind it for a display, since the tool is far behind the interpreter: the modes that each move
// was read under, and landmarks from which a line is quickly found again.
import type { Interpreter } from "../machining/interpreter.ts";
import { TOP } from "../program/reader.ts";
import type { Place, Programs, Source } from "../program/source.ts";

const MOST_MODES = 12;
const LANDMARKS = 32;
const LINES_APART = 64;
/** These change with nearly every block, which shows them anyway. */
const MOTION_CODE = /\bG0?[0-3] /;

export class Footprints {
  /** The interpreter's count of modal blocks, as of the last note. */
  private noted = -1;
  /** A landmark is due once reading is past this line. */
  dueLine = 0;
  /** Pairs: the number of a move, and the modes of those after it. */
  private readonly modes: (number | string)[] = [];
  /** Pairs of a line and its offset, in a ring, for one program. */
  private readonly landmarks = new Int32Array(2 * LANDMARKS);
  private next = 0;
  private marked = "";
  private opened: { readonly name: string; readonly source: Source | undefined } | undefined;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly programs: Programs,
  ) {}

  /** The moves after the one numbered `serial` were read under the present modes. */
  noteModes(serial: number, toolSerial: number): void {
    if (this.interpreter.modalBlocks === this.noted) return;
    this.noted = this.interpreter.modalBlocks;
    const { modes } = this;
    const codes = this.interpreter.activeCodes().join(" ").replace(MOTION_CODE, "");
    if (codes === modes[modes.length - 1]) return;
    this.modesOf(toolSerial);
    // With no room, the modes show a little late.
    if (modes.length === 2 * MOST_MODES) modes.length -= 2;
    modes.push(serial, codes);
  }

  /** Forgets those of earlier moves. */
  modesOf(serial: number): string | undefined {
    const { modes } = this;
    while (modes.length > 2 && (modes[2] as number) < serial) modes.splice(0, 2);
    return modes[1] as string | undefined;
  }

  /** Call between blocks. */
  noteLandmark(): void {
    const { flow, scanner } = this.interpreter.cnc;
    const { line, offset } = scanner.reader;
    const { name } = flow.frame.program;
    if (name !== this.marked) this.landmarks.fill(0);
    this.marked = name;
    this.landmarks[this.next] = line;
    this.landmarks[this.next + 1] = offset;
    this.next = (this.next + 2) % this.landmarks.length;
    this.dueLine = line + LINES_APART;
  }

  /** The nearest known place that is not after a line. */
  landmarkBefore(name: string, line: number): Place {
    const { landmarks } = this;
    let place = TOP;
    for (let i = 0; i < landmarks.length && name === this.marked; i += 2)
      if (landmarks[i] > place.line && landmarks[i] <= line) place = { line: landmarks[i], offset: landmarks[i + 1] };
    return place;
  }

  /** A program of the job. Opening one may be slow on a card, so it stays open until another is wanted or the job ends. */
  source(name: string): Source | undefined {
    if (this.opened?.name !== name) {
      this.close();
      this.opened = { name, source: this.programs.open(name) };
    }
    return this.opened.source;
  }

  end(): void {
    this.close();
    this.noted = -1;
    this.modes.length = this.dueLine = 0;
    this.marked = "";
  }

  private close(): void {
    const { opened } = this;
    this.opened = undefined;
    opened?.source?.close();
  }
}
