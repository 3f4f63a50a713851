// The keys and buttons that are down on this page, and what holds each of them: a pointer, or a key of the keyboard.
import type { Button, FromPage } from "../protocol.ts";

/** An index in KEYS, or a button. */
export type Contact = number | Button;
export type Send = (message: FromPage) => void;

export class Contacts {
  readonly #faces = new Map<Contact, HTMLElement>();
  readonly #held = new Map<string, Contact>();

  constructor(private readonly send: Send) {
    addEventListener("blur", () => this.releaseAll());
    // A menu would swallow the release.
    addEventListener("contextmenu", () => this.releaseAll());
    document.addEventListener("visibilitychange", () => this.releaseAll());
  }

  attach(contact: Contact, face: HTMLElement): void {
    this.#faces.set(contact, face);
    face.onpointerdown = ({ button, pointerId }) => {
      if (button !== 0) return;
      face.setPointerCapture(pointerId);
      this.press(`pointer ${pointerId}`, contact);
    };
    face.onpointerup = face.onlostpointercapture = ({ pointerId }) => this.release(`pointer ${pointerId}`);
    // A long touch is a held key.
    face.oncontextmenu = (event) => {
      event.preventDefault();
      event.stopPropagation();
    };
    // A click with no pointer is the keyboard's or a screen reader's.
    face.onclick = ({ detail }) => void (detail === 0 && this.tap(contact));
  }

  press(holder: string, contact: Contact): void {
    this.release(holder);
    this.#held.set(holder, contact);
    this.#set(contact, true);
  }

  release(holder: string): void {
    const contact = this.#held.get(holder);
    if (this.#held.delete(holder)) this.#set(contact!, false);
  }

  tap(contact: Contact): void {
    this.press("tap", contact);
    this.release("tap");
  }

  releaseAll(): void {
    for (const holder of [...this.#held.keys()]) this.release(holder);
  }

  #set(contact: Contact, on: boolean): void {
    this.#faces.get(contact)!.classList.toggle("down", on);
    this.send(typeof contact === "number" ? { type: "key", key: contact, on } : { type: "button", name: contact, on });
  }
}
