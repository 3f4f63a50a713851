// A YAML or JSON file as plain data, which can say at what line and column a key path stands.
import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document } from "yaml";
import { describeProblem, printable, type Problem, type Problems } from "../../firmware/machine/problem.ts";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";

const MOST_SHOWN = 30;

const SYNTAX: Record<string, string> = {
  TAB_AS_INDENT: "this line is indented with a tab, which YAML forbids. Indent with spaces",
  DUPLICATE_KEY: "this key is given twice. Keep one of them",
  MULTIPLE_DOCS: 'a second document starts here. Remove the "---" line',
  BLOCK_AS_IMPLICIT_KEY: "a key follows a value. Give each key its own line, and line up the keys of a group",
  MULTILINE_IMPLICIT_KEY: 'this is not "key: value". Put a colon and a space after the key',
  RESOURCE_EXHAUSTION: "this is nested too deeply. Check that it is the right file",
};

export class YamlFile {
  readonly data: unknown;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  /** Throws a Failure when the text is empty or is not YAML. */
  constructor(
    private readonly name: string,
    text: string,
  ) {
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      prettyErrors: false,
      merge: true,
      logLevel: "error",
      // 1 and "1" are different keys to YAML, but the same tool.
      uniqueKeys: (a, b) => isScalar(a) && isScalar(b) && String(a.value) === String(b.value),
    });
    const { errors, contents } = this.document;
    if (errors.length > 0) {
      // After any other mistake the parser has lost its way, and what it goes on to say would mislead.
      const shown = errors.filter(({ code }, index) => index === 0 || code === "DUPLICATE_KEY");
      throw failure(
        shown.map(({ code, message, pos }) => {
          if (text.startsWith("//", pos[0])) return `${this.place(pos[0])}: "//" starts no comment here. Write "#".`;
          if (text.startsWith("```")) return `${this.place(0)}: this is the fence of a Markdown block. Remove both.`;
          const why =
            SYNTAX[code] ??
            `this is not valid YAML or JSON (${printable(message)}). Check brackets, quotes and indentation`;
          return `${this.place(pos[0])}: ${why}.`;
        }),
      );
    }
    if (!contents || (isScalar(contents) && contents.value === null))
      throw failure([`${this.place(0)}: the file is empty. Write its keys, or {} to take every default.`]);
    visit(this.document, {
      // YAML would read the serial format 7E1 as the number 70.
      Pair(_, { key, value }) {
        if (isScalar(key) && key.value === "format" && isScalar(value) && /^\dE\d$/i.test(value.source ?? ""))
          value.value = value.source;
      },
    });
    try {
      this.data = this.document.toJS();
    } catch (error) {
      const why = printable((error as Error).message);
      throw failure([`${this.place(0)}: an alias cannot be followed (${why}). Write the value out.`]);
    }
  }

  /** Throws a Failure that lists the errors, if there are any. Otherwise returns the warnings, one a line. */
  report({ errors, warnings }: Problems): string[] {
    if (errors.length > 0) throw failure(this.describe(errors, ""));
    return this.describe(warnings, "warning: ");
  }

  private describe(problems: Problem[], label: string): string[] {
    return problems
      .map((problem) => ({ problem, offset: this.offsetOf(problem) }))
      .sort((a, b) => a.offset - b.offset)
      .map(({ problem, offset }) => `${this.place(offset)}: ${label}${describeProblem(problem)}`);
  }

  /** A key that the file leaves out is shown at the nearest key above it. */
  private offsetOf({ path, inName }: Problem): number {
    let node: unknown = this.document.contents;
    let offset = startOf(node) ?? 0;
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      if (isSeq(node)) {
        node = node.items[Number(step)];
        offset = startOf(node) ?? offset;
        continue;
      }
      const pair = isMap(node) && node.items.find(({ key }) => isScalar(key) && String(key.value) === step);
      if (!pair) return offset;
      offset = startOf(pair.key) ?? offset;
      node = pair.value;
    }
    return !inName && isScalar(node) && node.value !== null ? (startOf(node) ?? offset) : offset;
  }

  private place(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.name}:${Math.max(line, 1)}:${Math.max(col, 1)}`;
  }
}

function startOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}

function failure(lines: string[]): Failure {
  const more = lines.length > MOST_SHOWN ? [`... and ${lines.length - MOST_SHOWN} more.`] : [];
  return new Failure([...lines.slice(0, MOST_SHOWN), ...more].join("\n"), WRONG_USAGE);
}
