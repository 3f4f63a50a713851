// The operators and functions of the macro language.
import { ProgramError } from "../../program/error.ts";
import type { Evaluator, Grammar, Operator } from "../../program/expression.ts";
import type { Fadal } from "./modes.ts";
import { readReference } from "./variables.ts";

/** Sums of decimals are a little off, and programs test them for equality. */
const SLACK = 1e-9;
const COMPARISON = 3;

function comparison(texts: readonly string[], holds: (order: number) => boolean): Operator[] {
  const apply = (a: number, b: number): number => Number(holds(Math.abs(a - b) <= SLACK ? 0 : a - b));
  return texts.map((text) => ({ text, rank: COMPARISON, apply }));
}

function radiansPerUnit({ context }: Evaluator<Fadal>): number {
  return context.modes.radians ? 1 : Math.PI / 180;
}

function operand(evaluator: Evaluator<Fadal>): number | null {
  if (evaluator.scanner.accept("NOT")) return Number(!evaluator.expression(COMPARISON));
  const reference = readReference(evaluator);
  if (!reference) return null;
  const { name, index, variable, column } = reference;
  if (variable.read) return variable.read(evaluator.context, index);
  throw new ProgramError(`${name}(${index}) can only be written. Keep its state in a V variable.`, column);
}

export const grammar: Grammar<Fadal> = {
  open: "(",
  close: ")",
  operators: [
    { text: "*", rank: 5, apply: (a, b) => a * b },
    { text: "/", rank: 5, apply: (a, b) => a / b },
    { text: "+", rank: 4, apply: (a, b) => a + b },
    { text: "-", rank: 4, apply: (a, b) => a - b },
    ...comparison(["<>", "NE"], (order) => order !== 0),
    ...comparison(["<=", "LE"], (order) => order <= 0),
    ...comparison([">=", "GE"], (order) => order >= 0),
    ...comparison(["=", "EQ"], (order) => order === 0),
    ...comparison(["<", "LT"], (order) => order < 0),
    ...comparison([">", "GT"], (order) => order > 0),
    { text: "AND", rank: 2, apply: (a, b) => Number(a !== 0 && b !== 0) },
    { text: "OR", rank: 1, apply: (a, b) => Number(a !== 0 || b !== 0) },
  ],
  functions: {
    ABS: Math.abs,
    ATN: (x, evaluator) => Math.atan(x) / radiansPerUnit(evaluator),
    COS: (x, evaluator) => Math.cos(x * radiansPerUnit(evaluator)),
    INT: (x) => Math.trunc(x + Math.sign(x) * SLACK),
    RND(x, { context }) {
      const scale = 10 ** context.modes.roundingPlaces;
      return (Math.sign(x) * Math.round((Math.abs(x) + SLACK) * scale)) / scale;
    },
    SGN: (x) => (x < 0 ? -1 : 1),
    SIN: (x, evaluator) => Math.sin(x * radiansPerUnit(evaluator)),
    SQR: (x) => (x < 0 && x > -SLACK ? 0 : Math.sqrt(x)),
  },
  operand,
};
