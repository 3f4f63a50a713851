// The machine file's JSON Schema, for editors. It covers keys, types and ranges; checks between keys are xsmill's own.
import { takesNone } from "../../firmware/machine/check.ts";
import type { Key, NumberKey } from "../../firmware/machine/declare.ts";
import { machineKeys } from "../../firmware/machine/keys.ts";
import { MM_PER_INCH } from "../../firmware/machine/machine.ts";
import { PIN_PATTERN } from "../../firmware/machine/pin.ts";
import { figure } from "../../firmware/machine/problem.ts";
import { PRESETS, type Data } from "./presets.ts";

export function machineSchema(): Data {
  const definitions: Data = {};
  const named = new Map<Key, string>();

  /** Under `wiring` nothing is required, since a preset may give it. */
  const schemaOf = (key: Key, path: string[]): Data => {
    const known = named.get(key);
    if (known) return { $ref: `#/definitions/${known}` };
    const shape = shapeOf(key, path);
    const description = "unit" in key && key.unit ? `${key.help} (${key.unit})` : key.help;
    const scalarDefault = typeof key.default === "object" ? {} : { default: key.default };
    const schema = {
      description,
      ...scalarDefault,
      ...(takesNone(key) ? { anyOf: [shape, { const: "none" }] } : shape),
    };
    if (key.kind !== "group" || path.length === 0) return schema;
    named.set(key, path.join("."));
    definitions[path.join(".")] = schema;
    return schemaOf(key, path);
  };

  const shapeOf = (key: Key, path: string[]): Data => {
    switch (key.kind) {
      case "number":
      case "integer":
        return { type: key.kind, ...rangeOf(key) };
      case "choice":
        return { enum: key.choices };
      case "flag":
        return { type: "boolean" };
      case "text":
        return path.join() === "board" ? { enum: Object.keys(PRESETS) } : { type: "string" };
      case "setting":
        return { type: ["number", "string"] };
      case "pin":
        return { type: "string", pattern: PIN_PATTERN };
      case "list":
        return { type: "array", maxItems: key.most, items: schemaOf(key.item, [...path, "item"]) };
      case "table":
        return {
          type: ["object", "null"],
          propertyNames: key.numbered && { pattern: "^\\d+$" },
          additionalProperties: schemaOf(key.item, [...path, "item"]),
        };
      case "group": {
        const entries = Object.entries(key.keys);
        const required = entries.filter(([, item]) => item.required && path[0] !== "wiring").map(([name]) => name);
        return {
          type: ["object", "null"],
          additionalProperties: false,
          required: required.length > 0 ? required : undefined,
          properties: Object.fromEntries(entries.map(([name, item]) => [name, schemaOf(item, [...path, name])])),
        };
      }
    }
  };

  return { $schema: "http://json-schema.org/draft-07/schema#", ...schemaOf(machineKeys, []), definitions };
}

/** Wide enough for a file in either unit. */
function rangeOf({ unit, min, max }: NumberKey): Data {
  const inInches = unit.startsWith("unit") ? 1 / MM_PER_INCH : unit === "steps/unit" ? MM_PER_INCH : 1;
  return { minimum: figure(Math.min(min, min * inInches)), maximum: figure(Math.max(max, max * inInches)) };
}
