// Checks plain data against declared keys, fills in defaults, and converts lengths to millimetres and rates to seconds.
import type { ChoiceKey, GroupKey, Key, KeyOf, ListKey, NumberKey, TableKey } from "./declare.ts";
import { parsePin } from "./pin.ts";
import { figure, nearest, printable, type Path, type Problem } from "./problem.ts";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The result has its type only if nothing was added to `errors`. */
export function check<T>(key: KeyOf<T>, data: unknown, mmPerUnit: number, errors: Problem[]): T {
  return new Checker(mmPerUnit, errors).read(key, data, []) as T;
}

/** Whether the key stands for hardware that a file can leave out by writing "none". */
export function takesNone(key: Key): boolean {
  return (key.kind === "group" || key.kind === "pin") && key.default === undefined && !key.required;
}

function show(value: unknown): string {
  if (typeof value === "string") return `"${printable(value)}"`;
  if (value === null) return "an empty value";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a group of keys";
  return String(value);
}

/** For text that only looks like a number. */
function slipRemedy(text: string): string | undefined {
  if (/^[-+]?[\d.]*,[\d.,]*\d$/.test(text))
    return "Write decimals with a point, not a comma, and thousands without a separator";
  if (/^[\u2010-\u2015\u2212\uff0d] ?[\d.]/.test(text)) return "Replace the typographic dash with a plain minus sign";
  if (/^[-+]?[\d.O]+$/i.test(text) && /O/i.test(text) && /[\d.]/.test(text)) return "Replace the letter O with a zero";
  if (/^[-+]?\d{1,3}([ '\u2019]\d{3})+(\.\d*)?$/.test(text)) return "Write thousands without a separator";
  if (/^[-+.\d\uff0b-\uff19]+$/.test(text) && /[\uff0b-\uff19]/.test(text))
    return "Replace the full-width digits with plain ones";
  return quoteRemedy(text);
}

function quoteRemedy(text: string): string | undefined {
  return /^[\u2018-\u201e]/.test(text) ? "Replace the typographic quotes with plain ones" : undefined;
}

/** For a key that is not one of those allowed. */
function keyRemedy(name: string, value: unknown): string | undefined {
  // Between braces, YAML reads "a: 0,5" as "a: 0" and an empty key "5".
  if (value === null && /^\d+$/.test(name)) return "If it follows a decimal comma, write a point instead";
  return quoteRemedy(name) ?? (name.includes(":") ? "Put a space after the colon" : undefined);
}

function numberRemedy(text: string): string | undefined {
  const slip = slipRemedy(text);
  if (slip) return slip;
  if (/^[-+]?[\d.]+$/.test(text) && Number.isFinite(Number(text))) return "Remove the quotes";
  return /^[-+]?[\d.]+ *[a-zµ%"]/i.test(text) ? "Write the number without its unit" : undefined;
}

class Checker {
  constructor(
    private readonly mmPerUnit: number,
    private readonly errors: Problem[],
  ) {}

  read(key: Key, value: unknown, path: Path): unknown {
    if (value === undefined) {
      if (key.required) return this.refuse(path, "this key is missing", `Add it (${key.help.slice(0, -1)})`);
      return key.default === undefined ? undefined : new Checker(1, this.errors).read(key, key.default, path);
    }
    if (value === "none" && takesNone(key) && path.length > 0) return undefined;
    switch (key.kind) {
      case "number":
      case "integer":
        return this.number(key, value, path);
      case "choice":
        return this.choice(key, value, path);
      case "flag":
        if (typeof value === "boolean") return value;
        return this.refuse(path, `${show(value)} is neither true nor false`, "Write true or false");
      case "text":
        if (typeof value === "string") return value;
        return this.refuse(path, `${show(value)} is not text`, "Write it in quotes");
      case "setting":
        // A tool group is a list of numbers.
        if (typeof value === "string" && !/^GROUP /.test(`${path.at(-1)}`)) {
          if (/^[-+]?\d*,\d+$/.test(value))
            return this.refuse(path, `${show(value)} has a decimal comma`, "Write a point");
          if (slipRemedy(value)) return this.refuse(path, `${show(value)} cannot be read`, slipRemedy(value)!);
        }
        if (value === null && keyRemedy(`${path.at(-1)}`, value))
          return this.refuse(path, "this has no value", keyRemedy(`${path.at(-1)}`, value)!);
        if (typeof value === "string" || Number.isFinite(value)) return value;
        return this.refuse(
          path,
          `${show(value)} is not a setting`,
          "Write a number, or the word that the control shows",
        );
      case "pin":
        return (
          (typeof value === "string" && parsePin(value)) ||
          this.refuse(path, `${show(value)} is not a pin`, 'Write it like gpio17, q3 or "gpio17 inverted pullup"')
        );
      case "list":
        return this.list(key, value, path);
      case "group":
      case "table":
        // YAML reads a heading with nothing under it as null.
        value ??= {};
        if (!isRecord(value))
          return this.refuse(path, `expected keys, but found ${show(value)}`, 'Write "key: value", one to a line');
        return key.kind === "group" ? this.group(key, value, path) : this.table(key, value, path);
    }
  }

  private number(key: NumberKey, value: unknown, path: Path): number | undefined {
    const { unit } = key;
    const scale = unit.startsWith("unit") ? this.mmPerUnit : unit === "steps/unit" ? 1 / this.mmPerUnit : 1;
    let cause: string;
    if (typeof value !== "number" || !Number.isFinite(value)) cause = "is not a number";
    else if (key.kind === "integer" && !Number.isInteger(value)) cause = "is not a whole number";
    else if (value < figure(key.min / scale) || value > figure(key.max / scale)) cause = "is out of range";
    else return (value * scale) / (unit.endsWith("/min") ? 60 : 1);
    const range = `${figure(key.min / scale)} to ${figure(key.max / scale)} ${unit}`.trim();
    const remedy = typeof value === "string" ? numberRemedy(value) : undefined;
    const inRange = `Write a number from ${range.replace("unit", this.mmPerUnit === 1 ? "mm" : "inch")}`;
    return this.refuse(path, `${show(value)} ${cause}`, remedy ?? inRange);
  }

  private choice({ choices }: ChoiceKey, value: unknown, path: Path): unknown {
    if (choices.includes(value as string)) return value;
    const guess = typeof value === "string" ? nearest(value, choices.map(String)) : undefined;
    const remedy =
      (typeof value === "string" ? quoteRemedy(value) : undefined) ??
      `${guess ? `Did you mean ${guess}? ` : ""}Choose from ${choices.join(", ")}`;
    return this.refuse(path, `${show(value)} is not one of the choices`, remedy);
  }

  private list(key: ListKey, value: unknown, path: Path): unknown {
    if (!Array.isArray(value))
      return this.refuse(path, `expected a list, but found ${show(value)}`, "Write it as [first, second]");
    if (value.length > key.most)
      return this.refuse(path, `the list has ${value.length} entries`, `Keep it to ${key.most}`);
    return value.map((item, index) => this.read({ ...key.item, required: true }, item, [...path, index]));
  }

  private group({ keys }: GroupKey, value: Record<string, unknown>, path: Path): unknown {
    const names = Object.keys(keys);
    for (const name of Object.keys(value)) {
      if (names.includes(name)) continue;
      const guess = nearest(name, names);
      const remedy =
        keyRemedy(name, value[name]) ??
        (guess ? `Did you mean ${guess}? If not, remove it` : `The keys here are ${names.join(", ")}`);
      this.errors.push({ path: [...path, name], cause: "there is no such key", remedy, inName: true });
    }
    const result: Record<string, unknown> = {};
    for (const name of names) {
      const item = this.read(keys[name], value[name], [...path, name]);
      if (item !== undefined) result[name] = item;
    }
    return result;
  }

  private table({ item, numbered }: TableKey, value: Record<string, unknown>, path: Path): unknown {
    const entries: [string, unknown][] = [];
    for (const name of Object.keys(value)) {
      const place = [...path, name];
      if (numbered && !(/^(0|[1-9]\d*)$/.test(name) && +name >= numbered[0] && +name <= numbered[1])) {
        const remedy = keyRemedy(name, value[name]) ?? `Use a whole number from ${numbered[0]} to ${numbered[1]}`;
        this.errors.push({ path: place, cause: "this cannot number an entry", remedy, inName: true });
        continue;
      }
      const entry = this.read(item, value[name], place);
      if (entry !== undefined) entries.push([name, entry]);
    }
    return Object.fromEntries(entries);
  }

  private refuse(path: Path, cause: string, remedy: string): undefined {
    this.errors.push({ path, cause, remedy });
    return undefined;
  }
}
