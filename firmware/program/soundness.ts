// What the two ends of a file show before it runs: that it is not text, or that it may not be the whole program.
import { isFiller, readText } from "./coding.ts";
import { codeOf, type Form, formOf, hasEndCode, LINE_END, readProgram, readTail } from "./form.ts";
import type { Source } from "./source.ts";

const SAMPLE_UNITS = 1024;
/** A whole file nearly always shows its end within this. */
const LAST_UNITS = 64;
const REMEDY = "Post-process the part in your CAM, or save the program as plain text.";
/** These start as text does. */
const DOCUMENTS: readonly (readonly [string, string])[] = [
  ["%PDF-", "a binary file (a PDF)"],
  ["{\\rtf", "a word processor's file (RTF)"],
];

/** A reason to ask before a program runs. */
export interface Doubt {
  /** Undefined for the last. Counting up to that would mean reading the whole file. */
  readonly line?: number;
  readonly message: string;
}

/** The refusal of a file that is no text. One in nine random bytes is a control code; text has them only as filler. */
export function whyNotText(source: Source): string | undefined {
  if (source.size === undefined) return undefined;
  const bytes = new Uint8Array(SAMPLE_UNITS);
  const form = formOf(source, bytes);
  const opening = readText(source, "bytes", 0, 5);
  let what = DOCUMENTS.find(([start]) => start === opening)?.[1];
  const count = readProgram(source, form, bytes, form.first);
  let codes = 0;
  for (let at = 0; at < count; at++) {
    while (bytes[at] >= 32) at++;
    const byte = bytes[at];
    if (at >= count) break;
    if (byte === 10 || byte === 13) while (isFiller(bytes[at + 1])) at++;
    else if (byte < 9 || byte > 13) codes++;
  }
  if ((codes >= 4 && codes > count / 32) || (count === 0 && form.first > LAST_UNITS)) what ??= "a binary file";
  return what && `this is ${what}, not G-code. ${REMEDY}`;
}

/** Each step looks at one line at most, and `onStep` is called before each yield. */
export function* findDoubt(source: Source, onStep?: () => void): Generator<undefined, Doubt | undefined> {
  const form = formOf(source);
  const search = whyCutShort(source, form);
  let step;
  for (; !(step = search.next()).done; yield) onStep?.();
  const cause = step.value;
  if (cause)
    return { message: `the file looks cut short: ${cause}. Compare it with the original, or end it with M30.` };
  if (!form.lateMark) return undefined;
  const message =
    "there are blocks above this %. They will run, though a tape reader would skip them. Move it to the top.";
  return { line: form.lateMark, message };
}

/** Many whole programs have no end code, so that alone is no reason. */
function* whyCutShort(source: Source, form: Form): Generator<undefined, string | undefined> {
  const { coding, start } = form;
  const units = Math.min(form.end, source.size ?? 0) - start.offset;
  const linesFrom = (length: number): string[] =>
    readTail(source, length)
      .split(LINE_END)
      .slice(units > length ? 1 : 0);
  if (isClosed(linesFrom(LAST_UNITS).map(codeOf).filter(Boolean))) return undefined;
  const lines = linesFrom(SAMPLE_UNITS);
  const tail = yield* codesOf(lines);
  if (isClosed(tail) || tail.length === 0) return undefined;

  const long = units > SAMPLE_UNITS;
  const head = long ? yield* codesOf(readText(source, coding, start.offset, SAMPLE_UNITS).split(LINE_END)) : tail;
  if (head[0]?.[0] === "%") return "it opens with %, and has neither a closing % nor an end code";
  const last = codeOf(lines[lines.length - 1]);
  if (/^([A-Z][-+]?[\d.]+)+[A-Z][-+]?\.?$|^[GMNXYZ]-?$/.test(last)) return "it ends in the middle of a word";
  const turning = [...head, ...tail].reduce(
    (on, code) => /M0*[34](?!\d)/.test(code) || (on && !/M0*5(?!\d)/.test(code)),
    false,
  );
  const signs = Number(long) + Number(turning) + Number(last !== "");
  if (signs < 2 || !endsInCut(long ? [...head, ...tail] : tail)) return undefined;
  return `it ends in the middle of a cut, with no end code${turning ? " and the spindle running" : ""}`;
}

function* codesOf(lines: readonly string[]): Generator<undefined, string[]> {
  const codes: string[] = [];
  for (const line of lines) {
    const code = codeOf(line);
    if (code !== "") codes.push(code);
    yield;
  }
  return codes;
}

/** Routines may follow the end code. In a Fadal program they come first, and M17 with M30 ends only them. */
function isClosed(codes: readonly string[]): boolean {
  if (/M0*(99|17)(?![\d.])|ENDSUB|^[TF]O,/.test(codes[codes.length - 1] ?? "")) return true;
  return codes.some(
    (code, index) =>
      (code[0] === "%" && index > 0) ||
      (hasEndCode(code) && !/M0*99/.test(code) && !/M17$/.test(codes[index - 1] ?? "")),
  );
}

/** Whether the last move is a feed, and the tool has not been lifted since it last went down. */
function endsInCut(codes: readonly string[]): boolean {
  let [feeding, lifted, height] = [false, false, 0];
  for (const code of codes) {
    if (/G0*[123](?![\d.])/.test(code)) feeding = true;
    else if (/G(0+|28|30|53|80)(?![\d.])|M0*5(?!\d)/.test(code)) feeding = false;
    const z = Number(/Z([-+]?[\d.]+)/.exec(code)?.[1] ?? height);
    if (z !== height) lifted = z > height && !/[XY]/.test(code);
    height = z;
  }
  return feeding && !lifted;
}
