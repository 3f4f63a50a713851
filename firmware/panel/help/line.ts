// Explains the codes of one block, for the editor and MDI.
import type { Dialect } from "../../machining/dialect.ts";
import type { Panel } from "../panel.ts";
import type { SoftKeys } from "../screen.ts";
import { TextScreen } from "../widgets/text.ts";
import { summaryOf, wordsOf } from "./codes.ts";
import { HelpScreen } from "./help.ts";

const MOST_CODES = 12;

/** In the order of the block, each once. Comments, expressions and the letters of keywords are none. */
function codesIn(text: string, { comments, codes }: Dialect): string[] {
  let block = comments.brackets ? text.replace(/\([^)]*\)?/g, " ") : text;
  for (const opener of comments.toEndOfLine) block = block.split(opener)[0];
  const names: string[] = [];
  block = block.toUpperCase().replace(/<[^>]*>|\s/g, "");
  for (const word of block.match(/[A-Z]+(-?[\d.]+|(?=[#[+]))/g) ?? []) {
    const numbered = /^[GM]-?\.?\d/.test(word);
    const name = numbered ? word[0] + parseFloat(word.slice(1)) : word.replace(/[-\d.]/g, "");
    const lone = name.length === 1 && Object.hasOwn(codes.table, name);
    if ((numbered || lone) && !names.includes(name)) names.push(name);
  }
  // A letter that one of the codes reads means what that code says.
  const read = (letter: string): boolean =>
    names.some((name) => name !== letter && codes.table[name]?.words.includes(letter));
  return names.filter((name) => name.length > 1 || !read(name)).slice(0, MOST_CODES);
}

class LineHelp extends TextScreen {
  override softKeys(): SoftKeys {
    return [{ label: "CODES", press: () => this.panel.open(new HelpScreen(this.panel)) }, ...super.softKeys().slice(1)];
  }
}

/** Opens the explanation, or the list of all codes if the block has none. */
export function helpForLine(panel: Panel, text: string): void {
  const { dialect } = panel.cnc;
  const entries = codesIn(text, dialect).map((name) => {
    const code = dialect.codes.table[name];
    if (!code) return `${name}: the ${dialect.name} dialect has no such code.`;
    return `${name}: ${summaryOf(code)}.${code.words && name.length > 1 ? ` ${wordsOf(code)}` : ""}`;
  });
  if (entries.length === 0) return panel.open(new HelpScreen(panel));
  panel.open(new LineHelp(panel, "This block", entries.join(entries.length > 3 ? "\n" : "\n\n")));
}
