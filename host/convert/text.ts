// The converted program's lines: numbers that both controls read alike, and comments that stay comments.
import { ProgramError } from "../../firmware/program/error.ts";

/** Grbl's buffer holds 79 characters. */
export const LONGEST_LINE = 79;
const COMMENT_CHARACTERS = 68;
const BATCH_CHARACTERS = 1 << 16;
/** LinuxCNC obeys comments such as (MSG,…), (ABORT,…), (PROBEOPEN file), (LOGCLOSE) and (RPY …). */
const COMMAND = /^(\w+\s*,|log|probe|rpy|py)/i;
/** Brackets end a comment, or are worked out by a sender. Grbl obeys ! ~ and ? wherever they stand. */
const STAND_INS: Readonly<Record<string, string>> = {
  ...{ "(": "{", "[": "{", ")": "}", "]": "}", ";": ",", "!": ".", "?": ".", "~": "-", "%": " pct" },
  ...{ Ø: "D", ø: "D", "⌀": "D", "°": " deg", "×": "x", ß: "ss", μ: "u", "⁄": "/" },
};

export function decimal(value: number, places: number): string {
  const scale = 10 ** places;
  return String(Math.round(value * scale) / scale + 0);
}

export class Text {
  private batch = "";

  constructor(private readonly write: (text: string) => void) {}

  line(words: string): void {
    if (words.length > LONGEST_LINE) words = words.replaceAll(" ", "");
    if (words.length > LONGEST_LINE)
      throw new ProgramError(
        `this block needs over ${LONGEST_LINE} characters, which Grbl cannot take. Check its numbers.`,
      );
    this.batch += `${words}\n`;
    if (this.batch.length > BATCH_CHARACTERS) this.flush();
  }

  comment(text: string): void {
    for (const part of wrapped(text)) this.line(`(${COMMAND.test(part) ? "- " : ""}${part})`);
  }

  /** LinuxCNC and most senders show it. */
  message(text: string): void {
    for (const part of wrapped(text)) this.line(`(MSG, ${part})`);
  }

  flush(): void {
    this.write(this.batch);
    this.batch = "";
  }
}

/** In plain ASCII, since to Grbl a byte above 127 is a command such as a feed override. */
function wrapped(text: string): string[] {
  const plain = text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^]/gu, (character) => STAND_INS[character] ?? character)
    .replace(/\s+/g, " ")
    .replace(/[^ -~]/gu, "_");
  const pattern = new RegExp(`\\S.{0,${COMMENT_CHARACTERS - 1}}(?= |$)|\\S{${COMMENT_CHARACTERS}}`, "g");
  return (plain.match(pattern) ?? []).map((part) => part.trimEnd());
}
