// Damages a program by bytes and by words, and runs it as `check` does: on past each refusal.
import { findEvidence } from "../../firmware/dialects/detect.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { findDoubt, whyNotText } from "../../firmware/program/soundness.ts";
import { OfflineRun } from "../../firmware/trace/offline.ts";
import { finish } from "../../host/files/finish.ts";
import type { Random } from "./random.ts";
import { FORMS, raw } from "./saved.ts";

const NUMBERS = [
  "0",
  "-0",
  "0.",
  "1",
  "-1",
  "1.",
  "-1.",
  ".0001",
  ".000000001",
  "360.",
  "9999",
  "99999.",
  "9999999999",
  "-999999999.",
];
const EXTREMES = [`${"9".repeat(308)}.`, `${"9".repeat(160)}.`, `.${"0".repeat(310)}1`, `.${"0".repeat(160)}1`];
const WORD = /[A-Z#][-+]?[\d.]+/gi;
const MOST_REFUSALS = 20;

const below = (random: Random, count: number) => Math.floor(random.between(0, count));

function mutateWords(random: Random, text: string, codes: string[]): string {
  const words = [...text.matchAll(WORD)];
  if (words.length === 0) return text;
  const { 0: word, index } = random.pick(words);
  const letter = () => random.pick([..."ABCDEFHIJKLPQRSTUWXYZ"]);
  const put = (other: string) => text.slice(0, index) + other + text.slice(index + word.length);
  const lines = text.split("\n");
  return random.pick([
    () => put(""),
    () => put(word[0] + random.pick(NUMBERS)),
    () => put(word[0] + random.pick(NUMBERS)),
    () => {
      // Any number, so also one in an expression, where it may be far larger or smaller than in a word.
      const { 0: number, index } = random.pick([...text.matchAll(/[\d.]+/g)]);
      return text.slice(0, index) + random.pick([...NUMBERS, ...EXTREMES]) + text.slice(index + number.length);
    },
    () => put(letter() + word.slice(1)),
    () => put(`${word} ${letter()}${random.pick(NUMBERS)}`),
    () => put(`${word} ${random.pick(words)[0]}`),
    () => put(random.pick(codes)),
    () => put(`${word} ${random.pick(codes)}`),
    () => lines.toSpliced(below(random, lines.length), 1).join("\n"),
    () => lines.toSpliced(below(random, lines.length), 0, random.pick(lines)).join("\n"),
    () =>
      lines
        .toSpliced(below(random, lines.length), 0, `${random.pick(codes)} ${letter()}${random.pick(NUMBERS)}`)
        .join("\n"),
  ])();
}

function mutateBytes(random: Random, bytes: Buffer): Buffer {
  const at = below(random, bytes.length);
  const put = (other: Iterable<number>, length: number) =>
    Buffer.from([...bytes.subarray(0, at), ...other, ...bytes.subarray(at + length)]);
  return random.pick([
    () => put([bytes[at] ^ (1 << below(random, 8))], 1),
    () => put([below(random, 256)], below(random, 2)),
    () => put(raw(random.pick([...'[]()#<>=%/;*,.-+\n\0"'])), below(random, 2)),
    () => put([], 1 + below(random, 20)),
    () => put(bytes.subarray(at, at + below(random, 40)), 0),
    () => bytes.subarray(0, at),
  ])();
}

export function mutate(random: Random, text: string, dialect): Buffer {
  const codes = Object.keys(dialect.codes.table);
  for (let count = below(random, 5); count > 0; count--) text = mutateWords(random, text, codes);
  let bytes = random.chance(0.15) ? random.pick(Object.values(FORMS))(text) : raw(text);
  while (random.chance(0.35)) bytes = mutateBytes(random, Buffer.from(bytes));
  return Buffer.from(bytes);
}

/** Throws whatever is not a refusal, and for a figure that is not finite. Returns the counts of moves and refusals. */
export function endure(job) {
  const counts = { moves: 0, refusals: 0 };
  whyNotText(job.source);
  finish(findDoubt(job.source));
  finish(findEvidence(job.source, job.dialect));
  const need = (item, ...figures) => {
    if (!figures.every(Number.isFinite)) throw new Error(`line ${item.line} gave ${figures.join(" ")}`);
  };
  const run = new OfflineRun(job, {
    move(move) {
      need(move, ...move.to, move.feed, move.centerU, move.centerV, move.sweep);
      counts.moves++;
    },
    act: (action) => need(action, ...Object.values(action).filter((value) => typeof value === "number")),
  });
  for (let more = true; more && counts.refusals < MOST_REFUSALS;) {
    try {
      more = run.run(100);
    } catch (error) {
      if (!(error instanceof ProgramError) || /NaN|Infinity|undefined\b(?! )|\[object/.test(error.message)) throw error;
      counts.refusals++;
    }
  }
  return counts;
}
