// The editor's searching, going to a line or an N number, replacing and renumbering.
import { Refusal } from "../../control/alarm.ts";
import { numberingOf } from "../../machining/dispatch.ts";
import type { Steps } from "../../storage/disk.ts";
import { spotAt } from "../../storage/editing/edits.ts";
import { renumber } from "../../storage/editing/renumber.ts";
import { blockNumber, literal, replacing, search, wholeNumbers } from "../../storage/editing/search.ts";
import { counted, readNumber } from "../format.ts";
import type { SoftKeys } from "../screen.ts";
import { refuseCramped } from "./disks.ts";
import type { Edit, Session } from "./session.ts";

const SEARCHING = "Searching";

export class Finder {
  /** The last text that was looked for. */
  private text = "";
  /** While each match is offered for replacing. */
  private replacement: { readonly text: string; count: number } | undefined;

  constructor(private readonly session: Session) {}

  get hint(): string {
    const { text, replacement } = this;
    return replacement
      ? `Replace ${text} with ${replacement.text || "nothing"}?`
      : `Found ${text}. Type and press ↑ or ↓ to find again.`;
  }

  /** While a match is shown. */
  softKeys(): SoftKeys {
    const { session, replacement } = this;
    const done = { label: "DONE", press: () => session.do(SEARCHING, session.view.goTo(session.view.cursor.line)) };
    if (!replacement)
      return [
        { label: "FIND ↓", press: () => this.again(1) },
        { label: "FIND ↑", press: () => this.again(-1) },
        false,
        { label: "REPLACE", press: () => this.askReplacement(this.text) },
        false,
        done,
      ];
    return [
      { label: "SKIP", press: () => session.do(SEARCHING, this.offerNext(session.view.match!.to)) },
      { label: "REPLACE", press: () => session.change("Replacing", this.replaceOne()) },
      { label: "THE REST", press: () => session.change("Replacing", this.replaceFrom(session.view.match!.from)) },
      // It would find the text again in what has been put in its place.
      replacement.count === 0 && {
        label: "ALL",
        press: () => session.change("Replacing", this.replaceFrom(session.lines.top.offset)),
      },
      false,
      done,
    ];
  }

  askFind(): void {
    this.session.panel.ask("Find", (text) => this.find(text, 1), this.text);
  }

  find(text: string, direction: 1 | -1): void {
    if (text === "") throw new Refusal("Type what to look for.");
    this.text = text;
    this.replacement = undefined;
    this.session.do(SEARCHING, this.seek(literal(text), direction, `${text} is not in this program.`));
  }

  askGoTo(): void {
    const { session } = this;
    session.panel.ask("Line or N", (text) => {
      const isLabel = text[0] === "N";
      const number = readNumber(isLabel ? text.slice(1) : text);
      if (number < 0 || (!isLabel && (number < 1 || number % 1 !== 0)))
        throw new Refusal("Type a line, such as 120, or a block, such as N120.");
      session.do(SEARCHING, isLabel ? this.goToBlock(number) : this.goToLine(number));
    });
  }

  askReplace(): void {
    const { session } = this;
    session.refuseChange();
    session.panel.ask("Replace", (text) => this.askReplacement(text), this.text);
  }

  askRenumber(): void {
    const { session } = this;
    const { panel, lines, view } = session;
    const { dialect } = panel.cnc;
    const rules = { comments: dialect.comments, numbering: numberingOf(dialect) };
    function* renumbering(start: number, step: number): Edit {
      const { blocks, jumps } = yield* renumber(lines, { ...rules, start, step }, view.cursor.line);
      return `Renumbered ${counted(blocks, "block")}${jumps ? ` and ${counted(jumps, "jump")}` : ""}.`;
    }
    session.refuseChange();
    refuseCramped(panel, "renumbering");
    const askStep = (start: number): void =>
      panel.ask("Step", (text) => session.change("Renumbering", renumbering(start, readNumber(text))), `${start || 1}`);
    panel.ask("First N", (text) => askStep(readNumber(text.replace(/^N/, ""))), "10");
  }

  private again(direction: 1 | -1): void {
    this.session.panel.submit((typed) => this.find(typed || this.text, direction));
  }

  private askReplacement(text: string): void {
    const { session } = this;
    if (text === "") throw new Refusal("Type what to replace.");
    session.refuseChange();
    session.panel.input.clear();
    session.panel.ask("With", (replacement) => {
      this.text = text;
      this.replacement = { text: replacement, count: 0 };
      const whole = wholeNumbers(text) === literal(text) ? "" : " A number must match whole, with its point.";
      session.do(SEARCHING, this.seek(wholeNumbers(text), 1, `${text} is not in this program.${whole}`, true));
    });
  }

  /** From the last match or the cursor, and then round from the other end. */
  private *seek(pattern: string, direction: 1 | -1, failure: string, again = false): Steps {
    const { lines, view, panel } = this.session;
    const from = view.match && !again ? view.match.from + Number(direction > 0) : view.cursor.offset;
    const [near, far] = direction > 0 ? [lines.end, lines.top.offset] : [lines.top.offset, lines.end];
    let match = yield* search(lines, pattern, from, near);
    const wrapped = !match;
    match ??= yield* search(lines, pattern, far, from);
    if (!match) {
      yield* view.goTo(view.cursor.line);
      throw new Refusal(failure);
    }
    yield* view.goToMatch(match);
    if (wrapped && !again) panel.say(direction > 0 ? "Went on from the top." : "Went on from the end.");
  }

  private *goToLine(line: number): Steps {
    const { view, panel } = this.session;
    yield* view.goTo(line);
    if (view.cursor.line < line) panel.warn(`The last line is ${view.cursor.line}.`);
  }

  /** Of two alike, the next one below the cursor. */
  private *goToBlock(number: number): Steps {
    const { lines, view } = this.session;
    const pattern = blockNumber(number);
    const from = yield* lines.endOf(view.cursor.offset);
    const match =
      (yield* search(lines, pattern, from, lines.end)) ?? (yield* search(lines, pattern, lines.top.offset, from));
    if (!match) throw new Refusal(`This program has no block N${number}.`);
    yield* view.goTo((yield* lines.holding(match.from, view.cursor)).line);
  }

  private *replaceOne(): Steps {
    const { lines, view, document } = this.session;
    const { from, to } = view.match!;
    const replacement = this.replacement!;
    document.replace(from, to, document.keep(document.encode(replacement.text)), yield* spotAt(lines, view.cursor));
    replacement.count++;
    yield* view.catchUp();
    yield* this.offerNext(from + replacement.text.length);
  }

  private *offerNext(from: number): Steps {
    const { lines, view, panel } = this.session;
    const match = yield* search(lines, wholeNumbers(this.text), from, lines.end);
    if (match) return yield* view.goToMatch(match);
    yield* view.goTo(view.cursor.line);
    panel.say(`Replaced ${this.replacement!.count}. There is no more of it below.`);
  }

  private *replaceFrom(offset: number): Edit {
    const { lines, view, document } = this.session;
    const { text, count } = this.replacement!;
    const more = yield* document.rewrite(replacing(lines, wholeNumbers(this.text), text, offset), view.cursor.line);
    return `Replaced ${count + more}.`;
  }
}
