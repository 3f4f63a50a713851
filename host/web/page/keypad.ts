// Lays out the pendant's keys, each with its shifted legend.
import { KEYS, KEYS_ACROSS, SHIFTED_KEYS } from "../../../firmware/board/pendant.ts";
import type { Contacts } from "./contacts.ts";
import { element } from "./dom.ts";

const LEGENDS: Record<string, string> = {
  UP: "↑",
  DOWN: "↓",
  LEFT: "←",
  RIGHT: "→",
  "JOG-": "JOG −",
  "JOG+": "JOG +",
  "-": "−",
  " ": "SPACE",
};

/** The first that matches gives a key its colour. */
const KINDS: readonly [RegExp, string][] = [
  [/^F\d$/, "soft"],
  [/^(RUN|JOG|PROG|OFFSET|MDI|MENU)$/, "mode"],
  [/^(UP|DOWN|LEFT|RIGHT)$/, "arrow"],
  [/^JOG.$/, "jog"],
  [/^SHIFT$/, "shift"],
  [/^RESET$/, "reset"],
  [/^ENTER$/, "enter"],
  [/^[\d.-]$/, "digit"],
  [/^.$/, "letter"],
];

export function layKeys(contacts: Contacts, softKeys: HTMLElement, keypad: HTMLElement): void {
  KEYS.forEach((name, key) => {
    const shifted = SHIFTED_KEYS[key];
    const face = element("button", `key ${KINDS.find(([names]) => names.test(name))?.[1] ?? "edit"}`);
    face.append(element("span", "", LEGENDS[name] ?? name));
    face.ariaLabel = name;
    // Each has a key of the keyboard, and 48 stops would bury the other controls.
    face.tabIndex = -1;
    if (shifted !== name) {
      const legend = LEGENDS[shifted] ?? shifted;
      face.append(element("small", legend.length > 1 ? "word" : "", legend));
      face.setAttribute("aria-description", `after SHIFT: ${legend}`);
    }
    contacts.attach(key, face);
    (key < KEYS_ACROSS ? softKeys : keypad).append(face);
  });
}
