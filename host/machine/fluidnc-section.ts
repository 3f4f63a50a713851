// Reads a FluidNC config.yaml, and remembers which of its settings nobody asked for.
import { printable } from "../../firmware/machine/problem.ts";

/** FluidNC's files look like YAML, but many that it accepts are not: a value runs to the end of its line. */
export function parseFluidNc(text: string): Section {
  const root = new Section("");
  const open = [{ indent: -1, section: root }];
  for (const line of text.split("\n")) {
    const found = /^(\s*)(\w+)\s*:(.*)$/.exec(line);
    if (!found) continue;
    const [, { length: indent }, name, rest] = found;
    while (open.at(-1)!.indent >= indent) open.pop();
    const value = rest
      .replace(/(^|\s)#.*/, "")
      .trim()
      .replace(/^(["'])(.*)\1$/, "$2");
    const section = open.at(-1)!.section.add(name.toLowerCase(), value);
    if (value === "") open.push({ indent, section });
  }
  return root;
}

export class Section {
  private readonly children: Section[] = [];
  private used = false;

  constructor(
    readonly name: string,
    private readonly value = "",
  ) {}

  add(name: string, value: string): Section {
    const child = new Section(name, value);
    this.children.push(child);
    return child;
  }

  all(): readonly Section[] {
    return this.children;
  }

  find(name: string): Section | undefined {
    return this.children.findLast((child) => child.name === name);
  }

  /** An empty section stands in for a missing one. */
  section(name: string): Section {
    return this.find(name) ?? new Section(name);
  }

  text(name: string): string | undefined {
    const child = this.find(name);
    if (child) child.used = true;
    return child?.value || undefined;
  }

  /** What is not a number becomes NaN, so that checking the new file points at it. */
  number(name: string): number | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : Number(text);
  }

  flag(name: string, fallback: boolean): boolean {
    const text = this.text(name);
    return text === undefined ? fallback : text.toLowerCase() === "true";
  }

  /** In the machine file's notation. A pin of another kind is left unused, and so gets listed. */
  pin(name: string, { input = false, flip = false } = {}): string | undefined {
    const child = this.find(name);
    const found = /^(gpio|i2so)\.(\d+)((?:\s*:\s*\w+)*)$/.exec(child?.value.toLowerCase() ?? "");
    if (!child || !found) return undefined;
    child.used = true;
    const marks = found[3].split(/[\s:]+/);
    const pull = marks.includes("pu") ? " pullup" : marks.includes("pd") ? " pulldown" : "";
    const inverted = marks.includes("low") !== flip ? " inverted" : "";
    return `${found[1] === "gpio" ? "gpio" : "q"}${Number(found[2])}${inverted}${input ? pull : ""}`;
  }

  /** Each setting that holds something and was never asked for, as its path and value. */
  unused(above = ""): [path: string, value: string][] {
    return this.children.flatMap((child): [string, string][] => {
      const path = above + child.name;
      if (child.children.length > 0) return child.unused(`${path}.`);
      return child.used || /^(no_pin|)$/i.test(child.value) ? [] : [[path, printable(child.value)]];
    });
  }
}
