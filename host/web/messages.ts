// Checks what a page has sent.
import { KEYS } from "../../firmware/board/pendant.ts";
import { BUTTONS, type FromPage, LATCHES, MOST_CLICKS, SPEEDS } from "./protocol.ts";

type Check = (value: unknown) => boolean;

const flag: Check = (value) => typeof value === "boolean";
const oneOf =
  (values: readonly unknown[]): Check =>
  (value) =>
    values.includes(value);
const whole =
  (least: number, most: number): Check =>
  (value) =>
    Number.isInteger(value) && (value as number) >= least && (value as number) <= most;

const FIELDS: Record<FromPage["type"], Record<string, Check>> = {
  key: { key: whole(0, KEYS.length - 1), on: flag },
  button: { name: oneOf(BUTTONS), on: flag },
  latch: { name: oneOf(LATCHES), on: flag },
  wheel: { clicks: whole(-MOST_CLICKS, MOST_CLICKS) },
  speed: { speed: oneOf(SPEEDS) },
  release: {},
  restock: {},
};

/** Undefined for anything but a known message with exactly its fields. */
export function readMessage(text: string): FromPage | undefined {
  let message;
  try {
    message = Object(JSON.parse(text));
  } catch {
    return undefined;
  }
  if (!oneOf(Object.keys(FIELDS))(message.type)) return undefined;
  const fields = Object.entries(FIELDS[message.type as FromPage["type"]]);
  const sound =
    Object.keys(message).length === fields.length + 1 && fields.every(([name, fits]) => fits(message[name]));
  return sound ? message : undefined;
}
