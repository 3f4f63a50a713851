// Lets a computer's keyboard work the pendant, and lists how.
import { type Key, KEYS, SHIFTED_KEYS } from "../../../firmware/board/pendant.ts";
import type { Contacts } from "./contacts.ts";
import { element } from "./dom.ts";

type Action = Key | "START" | "HOLD" | "Emergency stop" | "Handwheel +" | "Handwheel −";

/** By the key's `key`. A character stands for itself. */
const PLAIN: Readonly<Record<string, Action>> = {
  ArrowUp: "UP",
  ArrowDown: "DOWN",
  ArrowLeft: "LEFT",
  ArrowRight: "RIGHT",
  PageUp: "PGUP",
  PageDown: "PGDN",
  Home: "HOME",
  End: "END",
  Enter: "ENTER",
  Escape: "BACK",
  Backspace: "DEL",
  Delete: "DEL",
  Pause: "HOLD",
  "?": "HELP",
};

/** By the key's `code`, with its label. Nothing that moves the machine is one key, which a slip could hit. */
const WITH_ALT: Readonly<Record<string, [label: string, action: Action]>> = {
  KeyS: ["S", "START"],
  KeyH: ["H", "HOLD"],
  KeyX: ["X", "Emergency stop"],
  KeyZ: ["Z", "RESET"],
  KeyR: ["R", "RUN"],
  KeyJ: ["J", "JOG"],
  KeyP: ["P", "PROG"],
  KeyO: ["O", "OFFSET"],
  KeyI: ["I", "MDI"],
  KeyM: ["M", "MENU"],
  Comma: [",", "JOG-"],
  Period: [".", "JOG+"],
  ArrowDown: ["↓", "Handwheel −"],
  ArrowUp: ["↑", "Handwheel +"],
  KeyC: ["C", "CLEAR"],
};

export interface Others {
  turn(clicks: number): void;
  emergencyStop(): void;
}

export function listenToKeyboard(contacts: Contacts, others: Others): void {
  const HOLDER = "keyboard";
  let heldCode = "";
  addEventListener("keydown", (event) => {
    const action = actionOf(event);
    if (!action || isForThePage(event, action)) return;
    event.preventDefault();
    if (action === "Emergency stop") return others.emergencyStop();
    if (action === "Handwheel +" || action === "Handwheel −") return others.turn(action === "Handwheel +" ? 1 : -1);
    // The pendant repeats a held key by itself.
    if (event.repeat) return;
    heldCode = event.code;
    contacts.release(HOLDER);
    if (action === "START" || action === "HOLD") return contacts.press(HOLDER, action === "START" ? "start" : "hold");
    const plain = (KEYS as readonly Key[]).indexOf(action);
    if (plain < 0) contacts.tap(KEYS.indexOf("SHIFT"));
    contacts.press(HOLDER, plain < 0 ? (SHIFTED_KEYS as readonly Key[]).indexOf(action) : plain);
  });
  addEventListener("keyup", (event) => {
    // Alt by itself would go to the browser's menu; and while Meta is down, macOS reports no other release.
    if (event.key === "Alt") event.preventDefault();
    if (event.code === heldCode || event.key === "Alt" || event.key === "Meta") contacts.release(HOLDER);
  });
}

function actionOf(event: KeyboardEvent): Action | undefined {
  const { key, code, altKey, ctrlKey, metaKey } = event;
  // AltGr types characters, and some systems report it as Ctrl and Alt.
  if (metaKey || (ctrlKey && !event.getModifierState("AltGraph"))) return undefined;
  if (altKey && !ctrlKey && WITH_ALT[code]) return WITH_ALT[code][1];
  // Alt with a letter, a digit or an arrow is the browser's. With Option, a Mac types brackets and the like.
  if (altKey && /^\w/.test(key)) return undefined;
  const name = key.toUpperCase() as Key;
  const typed = /^(.|F\d)$/.test(name) && ([...KEYS, ...SHIFTED_KEYS] as Key[]).includes(name);
  return typed ? name : PLAIN[key];
}

/** A control that has the focus keeps the keys that work it, and a dialog all but the stops. */
function isForThePage({ target, altKey }: KeyboardEvent, action: Action): boolean {
  if (document.querySelector("dialog[open]")) return action !== "HOLD" && action !== "Emergency stop";
  if (altKey || !(target instanceof HTMLElement)) return false;
  if (target.role === "spinbutton") return ["UP", "DOWN", "LEFT", "RIGHT", "PGUP", "PGDN"].includes(action);
  return target.matches("button") && (action === "ENTER" || action === " ");
}

export function listShortcuts(list: HTMLElement): void {
  for (const [label, action] of Object.values(WITH_ALT))
    list.append(
      element(
        "div",
        "",
        element("dt", "", element("kbd", "", "Alt"), element("kbd", "", label)),
        element("dd", "", action),
      ),
    );
}
