// The operators and functions of RS274/NGC expressions. Angles are in degrees.
import { ProgramError } from "../../program/error.ts";
import type { Evaluator, Grammar } from "../../program/expression.ts";
import type { Grbl } from "./modes.ts";
import { parameter, readKey } from "./parameters.ts";

const RADIANS = Math.PI / 180;
const EQUAL_WITHIN = 0.0001;

const equal = (a: number, b: number): boolean => Math.abs(a - b) < EQUAL_WITHIN;

function operand(evaluator: Evaluator<Grbl>): number | null {
  const { scanner, context: cnc } = evaluator;
  const column = scanner.column;
  if (scanner.accept("#")) {
    const key = readKey(evaluator);
    const value = parameter(cnc, key);
    if (value !== undefined) return value;
    throw new ProgramError(
      `#<${key}> has no value here. Set it first; only a name that starts with _ is global.`,
      column,
    );
  }
  if (!scanner.accept("EXISTS")) return null;
  scanner.expect("[");
  scanner.expect("#");
  const key = readKey(evaluator);
  scanner.expect("]");
  return Number(parameter(cnc, key) !== undefined);
}

export const grammar: Grammar<Grbl> = {
  open: "[",
  close: "]",
  operators: [
    { text: "**", rank: 5, apply: (a, b) => a ** b },
    { text: "*", rank: 4, apply: (a, b) => a * b },
    { text: "/", rank: 4, apply: (a, b) => a / b },
    { text: "+", rank: 3, apply: (a, b) => a + b },
    { text: "-", rank: 3, apply: (a, b) => a - b },
    { text: "MOD", rank: 4, apply: (a, b) => (a % b < 0 ? (a % b) + Math.abs(b) : a % b) },
    { text: "EQ", rank: 2, apply: (a, b) => Number(equal(a, b)) },
    { text: "NE", rank: 2, apply: (a, b) => Number(!equal(a, b)) },
    { text: "GT", rank: 2, apply: (a, b) => Number(a > b) },
    { text: "GE", rank: 2, apply: (a, b) => Number(a >= b) },
    { text: "LT", rank: 2, apply: (a, b) => Number(a < b) },
    { text: "LE", rank: 2, apply: (a, b) => Number(a <= b) },
    { text: "AND", rank: 1, apply: (a, b) => Number(a !== 0 && b !== 0) },
    { text: "OR", rank: 1, apply: (a, b) => Number(a !== 0 || b !== 0) },
    { text: "XOR", rank: 1, apply: (a, b) => Number((a !== 0) !== (b !== 0)) },
  ],
  functions: {
    ABS: Math.abs,
    ACOS: (x) => Math.acos(x) / RADIANS,
    ASIN: (x) => Math.asin(x) / RADIANS,
    ATAN(y, evaluator) {
      evaluator.scanner.expect("/");
      return Math.atan2(y, evaluator.bracketed() ?? 0) / RADIANS;
    },
    COS: (x) => Math.cos(x * RADIANS),
    EXP: Math.exp,
    FIX: Math.floor,
    FUP: Math.ceil,
    LN: Math.log,
    ROUND: (x) => Math.sign(x) * Math.round(Math.abs(x)),
    SIN: (x) => Math.sin(x * RADIANS),
    SQRT: Math.sqrt,
    TAN: (x) => Math.tan(x * RADIANS),
  },
  operand,
};
