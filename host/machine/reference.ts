// The tables of docs/machine-file.md and docs/boards.md, in Markdown.
import type { GroupKey, Key } from "../../firmware/machine/declare.ts";
import { PRESETS } from "./presets.ts";

const PIN_VALUES = { input: "input pin", output: "output pin", signal: "output GPIO" };

/** A table for the top-level keys, then one for each group among them. */
export function keyTables(root: Key, title: string): string {
  const entries = Object.entries((root as GroupKey).keys);
  const seen = new Map<Key, string>();
  const tableOf = (rows: string[][]): string => table(["Key", "Value", "Default", "Meaning"], rows);
  const inner = (key: Key, prefix: string): string[][] => {
    if (key.kind === "list") return inner(key.item, `${prefix.slice(0, -1)}[].`);
    if (key.kind === "table") return inner(key.item, `${prefix}N.`);
    if (key.kind !== "group") return [];
    return Object.entries(key.keys).flatMap(([name, item]) => rows(item, prefix + name, key.keys));
  };
  const rows = (key: Key, path: string, siblings: GroupKey["keys"]): string[][] => {
    if (seen.has(key)) return [];
    if (key.kind === "group") seen.set(key, path);
    const twins =
      key.kind === "group"
        ? Object.keys(siblings)
            .filter((name) => siblings[name] === key)
            .slice(1)
        : [];
    const row = [[path, ...twins].map((name) => `\`${name}\``).join(", "), valueOf(key), defaultOf(key), key.help];
    // A rotary axis repeats the keys of a linear one, and its help says so.
    return key.help.startsWith("A rotary axis") ? [row] : [row, ...inner(key, `${path}.`)];
  };
  const plain = entries.filter(([, key]) => key.kind !== "group").flatMap(([name, key]) => rows(key, name, {}));
  const groups = entries.filter(([, key]) => key.kind === "group");
  return [
    `## ${title}\n\n${tableOf(plain)}`,
    ...groups.map(([name, key]) => `### \`${name}\`\n\n${key.help}\n\n${tableOf(inner(key, ""))}`),
  ].join("\n");
}

export function presetTable(): string {
  const rows = Object.entries(PRESETS).map(([name, { title, note, wiring }]) => [
    `\`${name}\``,
    title,
    `${wiring.chip}, ${wiring.flashMb} MB`,
    wiring.i2s ? "shift registers" : "GPIO",
    Object.keys(wiring.motors).join(" "),
    note,
  ]);
  return table(["`board`", "Board", "Chip", "Steps through", "Motors", "Notes"], rows);
}

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

function valueOf(key: Key): string {
  const short = (value: number): string =>
    Math.abs(value) >= 1e6 ? value.toExponential().replace("+", "") : `${value}`;
  switch (key.kind) {
    case "number":
    case "integer":
      return `${key.kind === "integer" ? "whole, " : ""}${short(key.min)} to ${short(key.max)} ${key.unit}`.trim();
    case "choice":
      return key.choices.join(", ");
    case "flag":
      return "true, false";
    case "pin":
      return PIN_VALUES[key.role];
    case "list":
      return `up to ${key.most} of: ${valueOf(key.item)}`;
    case "table":
      return `${key.numbered ? `N = ${key.numbered.join(" to ")}` : "name"}: ${valueOf(key.item)}`;
    case "group":
      return "keys";
    case "setting":
      return "number or word";
    case "text":
      return "text";
  }
}

function defaultOf(key: Key): string {
  if (key.required) return "needed";
  return key.default === undefined || typeof key.default === "object" ? "" : String(key.default);
}
