// Works the pendant's keys, buttons and wheel for the pages, no faster than the firmware can see.
import type { VirtualMill } from "../virtual/mill.ts";
import type { Button } from "./protocol.ts";

/** A key's number, or an input. */
export type Contact = number | Button | "emergency" | "door";

/** Two of the firmware's polls. A press and its release may arrive together. */
const SETTLE_MS = 20;
const MOST_WAITING = 1024;

export class Hands {
  readonly #waiting: { contact: Contact; on: boolean }[] = [];
  /** Who holds each key or button, as of the last change that waits. */
  readonly #holders = new Map<Contact, object>();
  #dueMs = 0;

  constructor(private readonly mill: VirtualMill) {}

  /** Changes wait their turn. */
  get busy(): boolean {
    return this.#waiting.length > 0;
  }

  /** Something is down, and only a person knows when it will come up. */
  get holding(): boolean {
    return this.#holders.size > 0;
  }

  /** A release is never dropped. */
  press(holder: object, contact: number | Button, on: boolean): void {
    if (on ? this.#holders.has(contact) || this.#flooded : this.#holders.get(contact) !== holder) return;
    if (on) this.#holders.set(contact, holder);
    else this.#holders.delete(contact);
    this.#waiting.push({ contact, on });
  }

  release(holder: object): void {
    for (const contact of [...this.#holders.keys()]) this.press(holder, contact as number | Button, false);
  }

  /** A stop does not wait behind keys, and no press that was made before it comes after it. */
  latch(contact: "emergency" | "door", on: boolean): void {
    const kept = this.#waiting.filter((change) => change.contact !== contact && !(on && change.on));
    this.#waiting.splice(0, Infinity, ...kept);
    if (!on) return void this.#waiting.push({ contact, on });
    this.#make(contact, on);
  }

  turn(clicks: number): void {
    this.mill.mechanics.handwheel += clicks * this.mill.machine.jog.countsPerClick;
  }

  poll(): void {
    const change = this.mill.nowMs >= this.#dueMs && this.#waiting.shift();
    if (change) this.#make(change.contact, change.on);
  }

  get #flooded(): boolean {
    return this.#waiting.length >= MOST_WAITING;
  }

  #make(contact: Contact, on: boolean): void {
    const { pendant, mechanics, nowMs } = this.mill;
    if (typeof contact === "number") pendant[on ? "down" : "up"](contact);
    else if (on) mechanics.switches.set(contact, true);
    else mechanics.switches.delete(contact);
    this.#dueMs = nowMs + SETTLE_MS;
  }
}
