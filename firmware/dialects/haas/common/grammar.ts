// The operators and functions of macro expressions. Angles are in degrees.
import type { Evaluator, Grammar, Value } from "../../../program/expression.ts";
import type { Haas } from "./modes.ts";
import { roundTo } from "./numbers.ts";
import { readVariable } from "./variables.ts";

const RADIANS = Math.PI / 180;

/** Lengths come back from millimetres, which may leave the last binary digits off. */
const equal = (a: number, b: number): boolean => Math.abs(a - b) < 1e-11;

/** The integer parts may be wider than the 32 bits of JavaScript's operators. */
function bitwise(apply: (a: number, b: number) => number): (a: number, b: number) => number {
  const high = (value: number): number => Math.floor(Math.trunc(value) / 2 ** 32);
  return (a, b) => apply(high(a), high(b)) * 2 ** 32 + (apply(a, b) >>> 0);
}

/** The number after a `#`. */
export function readVariableNumber(evaluator: Evaluator<Haas>): number {
  const { scanner, context } = evaluator;
  if (scanner.peek() !== 91) return scanner.number();
  const { resolution } = context.modes;
  context.modes.resolution = 1;
  const number = roundTo(evaluator.bracketed() ?? 0, 1);
  context.modes.resolution = resolution;
  return number;
}

function operand(evaluator: Evaluator<Haas>): Value | null {
  const { scanner, context } = evaluator;
  const column = scanner.column;
  return scanner.accept("#") ? readVariable(context, readVariableNumber(evaluator), column) : null;
}

export const grammar: Grammar<Haas> = {
  open: "[",
  close: "]",
  operators: [
    { text: "+", rank: 2, apply: (a, b) => a + b },
    { text: "-", rank: 2, apply: (a, b) => a - b },
    { text: "*", rank: 3, apply: (a, b) => a * b },
    { text: "/", rank: 3, apply: (a, b) => a / b },
    { text: "MOD", rank: 3, apply: (a, b) => a % b },
    { text: "AND", rank: 3, apply: bitwise((a, b) => a & b) },
    { text: "OR", rank: 2, apply: bitwise((a, b) => a | b) },
    { text: "XOR", rank: 2, apply: bitwise((a, b) => a ^ b) },
    { text: "EQ", rank: 1, apply: (a, b) => Number(equal(a, b)), applyUndefined: (a, b) => Number(a === b) },
    { text: "NE", rank: 1, apply: (a, b) => Number(!equal(a, b)), applyUndefined: (a, b) => Number(a !== b) },
    { text: "GT", rank: 1, apply: (a, b) => Number(a > b && !equal(a, b)) },
    { text: "GE", rank: 1, apply: (a, b) => Number(a > b || equal(a, b)) },
    { text: "LT", rank: 1, apply: (a, b) => Number(a < b && !equal(a, b)) },
    { text: "LE", rank: 1, apply: (a, b) => Number(a < b || equal(a, b)) },
  ],
  functions: {
    ABS: Math.abs,
    ACOS: (x) => Math.acos(x) / RADIANS,
    ASIN: (x) => Math.asin(x) / RADIANS,
    ATAN: (x) => Math.atan(x) / RADIANS,
    COS: (x) => Math.cos(x * RADIANS),
    FIX: (x) => Math.trunc(x + Math.sign(x) * 1e-11) + 0,
    ROUND: (x, { context }) => roundTo(x, Math.round(1 / context.modes.resolution)),
    SIN: (x) => Math.sin(x * RADIANS),
    SQRT: Math.sqrt,
    TAN: (x) => (Math.abs(x % 180) === 90 ? NaN : Math.tan(x * RADIANS)),
  },
  operand,
};
