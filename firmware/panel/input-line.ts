// The one line that the operator types in, and the question that it may be answering.
import type { Key } from "../board/pendant.ts";

export const LONGEST_INPUT = 250;

export interface Question {
  readonly label: string;
  use(text: string): void;
}

export class InputLine {
  text = "";
  cursor = 0;
  question: Question | undefined;
  /** The text is only a suggestion, which the first character typed replaces. */
  suggested = false;

  get active(): boolean {
    return this.text !== "" || this.question !== undefined;
  }

  set(text: string): void {
    this.text = text;
    this.cursor = text.length;
    this.suggested = false;
  }

  clear(): void {
    this.set("");
    this.question = undefined;
  }

  /** Returns false for a key that does not edit. */
  edit(key: Key): boolean {
    if (this.suggested && key.length === 1) this.set("");
    const { text, cursor } = this;
    this.suggested = false;
    if (key.length === 1) {
      if (text.length < LONGEST_INPUT) this.text = text.slice(0, this.cursor++) + key + text.slice(cursor);
    } else if (key === "DEL") {
      if (cursor > 0) this.text = text.slice(0, --this.cursor) + text.slice(cursor);
    } else if (key === "LEFT") this.cursor = Math.max(0, cursor - 1);
    else if (key === "RIGHT") this.cursor = Math.min(text.length, cursor + 1);
    else if (key === "HOME") this.cursor = 0;
    else if (key === "END") this.cursor = text.length;
    else if (key === "CLEAR") this.set("");
    else if (key === "BACK") this.clear();
    else return false;
    return true;
  }
}
