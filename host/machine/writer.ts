// Writes a machine file's data as YAML, with each key's help beside its first use.
import { Document, isMap, isScalar, isSeq, stringify, type Node } from "yaml";
import type { Key } from "../../firmware/machine/declare.ts";
import { machineKeys } from "../../firmware/machine/keys.ts";
import { PRESETS, type Data } from "./presets.ts";
import { presetWiring } from "./resolve.ts";

/** `notes` become comment lines at the head of the file. */
export function writeMachine(data: Data, notes: readonly string[] = []): string {
  const document = new Document(withoutEmpty(data), { aliasDuplicateObjects: false });
  annotate(document.contents!, machineKeys, data.units === "inch" ? "inch" : "mm", new Set());
  if (isMap(document.contents)) {
    const order = Object.keys(machineKeys.kind === "group" ? machineKeys.keys : {});
    document.contents.items.sort((a, b) => order.indexOf(String(a.key)) - order.indexOf(String(b.key)));
    for (const { key, value } of document.contents.items) if (isScalar(key) && isMap(value)) key.spaceBefore = true;
  }
  const head = comment(["An xsmill machine file. docs/machine-file.md lists every key.", ...notes]);
  return `${head}\n${document.toString({ lineWidth: 0 })}${presetComment(data)}`;
}

function comment(lines: readonly string[]): string {
  return lines.map((line) => `${`# ${line}`.trimEnd()}\n`).join("");
}

function presetComment(data: Data): string {
  if (typeof data.board !== "string") return "";
  const pins = stringify({ wiring: presetWiring(data.board, data) }, { aliasDuplicateObjects: false });
  return `\n${comment([
    `The pins of the ${PRESETS[data.board].title}, for reference. To change one, give it under "wiring" above.`,
    'Add or remove "inverted" for a switch that reads the wrong way; "none" leaves a part out.',
    ...pins.trimEnd().split("\n"),
  ])}`;
}

/** Drops what is undefined, and groups that this leaves empty. */
function withoutEmpty(value: unknown): unknown {
  if (typeof value !== "object" || Array.isArray(value)) return value;
  const entries = Object.entries(value as Data)
    .map(([name, item]) => [name, withoutEmpty(item)])
    .filter(([, item]) => item !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function annotate(node: Node, key: Key, units: string, explained: Set<Key>): void {
  if (isSeq(node)) for (const item of node.items) if (isMap(item)) item.flow = true;
  if (isMap(node) && key.kind === "group")
    for (const pair of node.items) annotate(pair.value as Node, key.keys[String(pair.key)], units, explained);
  if (!isScalar(node) || explained.has(key)) return;
  explained.add(key);
  const unit = "unit" in key && key.unit ? ` (${key.unit.replace("unit", units)})` : "";
  node.comment = ` ${key.help.replace(/ (Absent: .*|A board needs it\.)$/, "")}${unit}`;
}
