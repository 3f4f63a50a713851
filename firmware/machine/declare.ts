// How a key of a machine or setup file is declared. Validation, the JSON Schema and the reference all read these rows.
import type { Pin, PinRole } from "./pin.ts";

/** "unit" stands for the file's millimetre or inch. Ranges and defaults are declared in millimetres. */
export type Unit =
  | `${"unit" | "deg"}${"" | "/min" | "/s²" | "/s³"}`
  | `steps/${"unit" | "deg"}`
  | ("" | "s" | "ms" | "µs" | "Hz" | "rpm" | "%" | "A" | "Ω");

interface Common {
  readonly help: string;
  readonly default?: unknown;
  readonly required?: boolean;
}

export interface NumberKey extends Common {
  readonly kind: "number" | "integer";
  readonly unit: Unit;
  readonly min: number;
  readonly max: number;
}

export interface ChoiceKey extends Common {
  readonly kind: "choice";
  readonly choices: readonly (string | number)[];
}

/** A "setting" is a number or a word. */
export interface PlainKey extends Common {
  readonly kind: "flag" | "text" | "setting";
}

export interface PinKey extends Common {
  readonly kind: "pin";
  readonly role: PinRole;
}

/** A group without a default stands for a part that may be missing. */
export interface GroupKey extends Common {
  readonly kind: "group";
  readonly keys: Readonly<Record<string, Key>>;
}

export interface ListKey extends Common {
  readonly kind: "list";
  readonly item: Key;
  readonly most: number;
}

/** Entries named by the user: by any word, or by a whole number in the range `numbered`. */
export interface TableKey extends Common {
  readonly kind: "table";
  readonly item: Key;
  readonly numbered?: readonly [number, number];
}

export type Key = NumberKey | ChoiceKey | PlainKey | PinKey | GroupKey | ListKey | TableKey;

/** A key that reads as a T. The field exists only for the compiler. */
export type KeyOf<T> = Key & { readonly reads?: [T] };
export type Value<K> = K extends { readonly reads?: [infer T] } ? T : never;
type Optional<T> = KeyOf<T | undefined>;
type Values<Keys> = { readonly [Name in keyof Keys]: Value<Keys[Name]> };

export function number(unit: Unit, min: number, max: number, help: string): Optional<number> {
  return { kind: "number", unit, min, max, help };
}

export function integer(unit: Unit, min: number, max: number, help: string): Optional<number> {
  return { kind: "integer", unit, min, max, help };
}

export function choice<const T extends string | number>(choices: readonly T[], help: string): Optional<T> {
  return { kind: "choice", choices, help };
}

export function flag(help: string): Optional<boolean> {
  return { kind: "flag", help };
}

export function text(help: string): Optional<string> {
  return { kind: "text", help };
}

export function setting(help: string): Optional<number | string> {
  return { kind: "setting", help };
}

export function pin(role: PinRole, help: string): Optional<Pin> {
  return { kind: "pin", role, help };
}

export function group<Keys extends Record<string, Key>>(help: string, keys: Keys): Optional<Values<Keys>> {
  return { kind: "group", keys, help };
}

/** A group that is always there, if only with its defaults. */
export function section<Keys extends Record<string, Key>>(help: string, keys: Keys): KeyOf<Values<Keys>> {
  return { kind: "group", keys, help, default: {} };
}

export function list<T>(most: number, item: Optional<T>, help: string): Optional<readonly T[]> {
  return { kind: "list", item, most, help };
}

export function table<T>(
  item: Optional<T>,
  help: string,
  numbered?: readonly [number, number],
): Optional<Readonly<Record<string, T>>> {
  return { kind: "table", item, numbered, help };
}

/** The default is written as a file in millimetres would give it. */
export function or<T>(fallback: unknown, key: Optional<T>): KeyOf<T> {
  return { ...key, default: fallback } as KeyOf<T>;
}

export function required<T>(key: Optional<T>): KeyOf<T> {
  return { ...key, required: true } as KeyOf<T>;
}
