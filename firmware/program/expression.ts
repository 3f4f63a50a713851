// The one expression evaluator. A dialect's tables give its brackets, operators, functions and variables.
import { ProgramError } from "./error.ts";
import { type Scanner, startsNumber, startsWith } from "./scanner.ts";

/** `undefined` is a variable that was never set. It counts as 0 unless an operator says otherwise. */
export type Value = number | undefined;

/** XS's stack is small. A bracket counts 4, a waiting operator 2, and a function, a sign or a variable 8. */
const MAX_DEPTH = 52;

export interface Operator {
  readonly text: string;
  /** From 1; a higher rank binds tighter, and equal ranks go from left to right. */
  readonly rank: number;
  apply(left: number, right: number): number;
  /** Stands in for `apply` when a side is undefined. */
  applyUndefined?(left: Value, right: Value): number;
}

/** Declared as a method, so that a dialect with modes of its own is still a Dialect to the compiler. */
interface Callable<Context> {
  apply(argument: number, evaluator: Evaluator<Context>): number;
}

export interface Grammar<Context> {
  readonly open: string;
  readonly close: string;
  /** Tried in order, so `**` goes before `*`. */
  readonly operators: readonly Operator[];
  /** Functions of one bracketed argument, by name. */
  readonly functions: Readonly<Record<string, Callable<Context>["apply"]>>;
  /** Reads any other operand, such as a variable. Returns null, having read nothing, if none is next. */
  operand(evaluator: Evaluator<Context>): Value | null;
}

export class Evaluator<Context> {
  private depth = 0;
  /** Whether it has worked anything out. Until then, a program has had nothing to decide by. */
  used = false;

  constructor(
    readonly scanner: Scanner,
    private readonly grammar: Grammar<Context>,
    readonly context: Context,
  ) {}

  /** Operands joined by operators of at least this rank. */
  expression(rank = 1): Value {
    const scanner = this.scanner;
    let left = this.operand();
    for (let operator; (operator = this.operator(rank));) {
      const column = scanner.column - operator.text.length;
      const right = this.rightSide(operator);
      const result =
        operator.applyUndefined && (left === undefined || right === undefined)
          ? operator.applyUndefined(left, right)
          : operator.apply(left ?? 0, right ?? 0);
      if (!Number.isFinite(result)) throw noResult(`${left ?? 0} ${operator.text} ${right ?? 0}`, column);
      left = result;
    }
    return left;
  }

  bracketed(): Value {
    this.scanner.expect(this.grammar.open);
    const value = this.expression();
    if (!this.scanner.accept(this.grammar.close))
      throw this.scanner.unexpected(`an operator or "${this.grammar.close}"`);
    return value;
  }

  /** A number, a variable, a function or a bracketed expression, with any signs before it. */
  operand(): Value {
    if (this.depth >= MAX_DEPTH)
      throw this.scanner.error(
        "this expression nests too deeply: 12 brackets are the most, and fewer with functions or signs between. Work it out in steps.",
      );
    const cost = startsWith(this.grammar.open, this.scanner.peek()) ? 4 : 8;
    this.depth += cost;
    this.used = true;
    try {
      return this.readOperand();
    } finally {
      this.depth -= cost;
    }
  }

  private rightSide(operator: Operator): Value {
    this.depth += 2;
    try {
      return this.expression(operator.rank + 1);
    } finally {
      this.depth -= 2;
    }
  }

  private readOperand(): Value {
    const { scanner, grammar } = this;
    const next = scanner.peek();
    if (startsNumber(next)) return scanner.number();
    if (startsWith(grammar.open, next)) return this.bracketed();
    const own = grammar.operand(this);
    if (own !== null) return own;
    if (scanner.accept("+")) return this.operand();
    if (scanner.accept("-")) {
      const value = this.operand();
      return value === undefined ? value : -value;
    }
    const column = scanner.column;
    for (const name in grammar.functions) {
      if (!startsWith(name, next) || !scanner.accept(name)) continue;
      const argument = this.bracketed() ?? 0;
      const result = grammar.functions[name](argument, this);
      if (!Number.isFinite(result)) throw noResult(name + grammar.open + argument + grammar.close, column);
      return result;
    }
    throw scanner.unexpected("a number");
  }

  private operator(rank: number): Operator | undefined {
    const { scanner, grammar } = this;
    const next = scanner.peek();
    if (startsWith(grammar.close, next)) return undefined;
    const offset = scanner.reader.offset;
    for (let index = 0, operator; (operator = grammar.operators[index]); index++) {
      if (!startsWith(operator.text, next) || !scanner.accept(operator.text)) continue;
      if (operator.rank >= rank) return operator;
      scanner.reader.seek(offset);
      break;
    }
    return undefined;
  }
}

function noResult(sum: string, column: number): ProgramError {
  return new ProgramError(`${sum} has no result that is a number. Check the values that go into it.`, column);
}
