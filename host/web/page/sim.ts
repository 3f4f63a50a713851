// The page of xsmill sim. It shows what the server sends and forwards what the operator does; the firmware does the rest.
import { unpackRoute } from "../../plot/route.ts";
import { BUTTONS, LATCHES, type Panel, ROUTE, SCREEN, SPEEDS, type ToPage } from "../protocol.ts";
import { Contacts, type Send } from "./contacts.ts";
import { byId, element } from "./dom.ts";
import { listenToKeyboard, listShortcuts } from "./keyboard.ts";
import { layKeys } from "./keypad.ts";
import { acceptPrograms } from "./loading.ts";
import { Screen } from "./screen.ts";
import { Stage } from "./viewer/stage.ts";
import { Workshop } from "./viewer/workshop.ts";
import { Wheel } from "./wheel.ts";

const RETRY_MS = 2000;

let socket: WebSocket;
const send: Send = (message) => void (socket.readyState === WebSocket.OPEN && socket.send(JSON.stringify(message)));

const screen = new Screen(byId("screen"));
const contacts = new Contacts(send);
const wheel = new Wheel(byId("wheel"), send);
const stage = Stage.open(byId("stage"), byId("views"), "The pendant works without it.");
const workshop = stage && new Workshop(stage);

layKeys(contacts, byId("soft-keys"), byId("keypad"));
for (const name of BUTTONS) contacts.attach(name, byId(name));
for (const name of LATCHES)
  byId(name).onclick = () => send({ type: "latch", name, on: byId(name).ariaChecked !== "true" });
const speedButtons = SPEEDS.map((speed) => {
  const button = byId("speeds").appendChild(element("button", "", `${speed}×`));
  button.onclick = () => send({ type: "speed", speed });
  return button;
});
byId("restock").onclick = () => send({ type: "restock" });
listenToKeyboard(contacts, {
  turn: (clicks) => wheel.turn(clicks),
  emergencyStop: () => send({ type: "latch", name: "emergency", on: true }),
});
listShortcuts(byId("alt-keys"));
acceptPrograms();

byId("help").onclick = () => byId<HTMLDialogElement>("shortcuts").showModal();
for (const button of document.querySelectorAll("dialog .close"))
  button.addEventListener("click", () => button.closest("dialog")!.close());
// A click leaves the keyboard with the pendant. Only Tab gives a control the focus.
addEventListener("mousedown", (event) => {
  if ((event.target as Element).closest("dialog, .note")) return;
  event.preventDefault();
  (document.activeElement as HTMLElement | null)?.blur();
});

if (workshop) {
  toggle("wide", (on) => (workshop.wide = on));
  toggle("show-programmed", (on) => (workshop.programmed.visible = on));
  toggle("show-trail", (on) => (workshop.trail.visible = on));
}
connect();

function toggle(id: string, set: (on: boolean) => void): void {
  const button = byId(id);
  button.onclick = () => {
    const on = button.ariaPressed !== "true";
    button.ariaPressed = String(on);
    set(on);
    stage!.redraw();
  };
}

function connect(): void {
  socket = new WebSocket(`ws://${location.host}/pendant`);
  socket.binaryType = "arraybuffer";
  socket.onopen = () => {
    byId("offline").hidden = true;
    workshop?.setRoute(undefined);
  };
  socket.onmessage = ({ data }) => (typeof data === "string" ? hear(JSON.parse(data)) : unpack(data));
  socket.onclose = () => {
    contacts.releaseAll();
    byId("offline").hidden = false;
    setTimeout(connect, RETRY_MS);
  };
}

function hear(message: ToPage): void {
  if (message.type === "tool") workshop?.setTool(message);
  else if (message.type === "panel") showPanel(message);
  else if (message.type === "lines") byId("lines").textContent = message.lines.join("\n");
  else {
    byId("probe").hidden = byId("bore").hidden = message.turning;
    workshop?.setScene(message);
  }
}

function unpack(buffer: ArrayBuffer): void {
  const [tag] = new Uint32Array(buffer, 0, 1);
  if (tag === SCREEN) screen.show(new Uint32Array(buffer, 4, 1)[0], new Uint16Array(buffer, 8));
  else if (tag === ROUTE) workshop?.setRoute(buffer.byteLength > 4 ? unpackRoute(buffer.slice(4)) : undefined);
  else workshop?.addTrail(new Float32Array(buffer, 4));
}

function showPanel({ latches, speed, machine, program, note }: Panel): void {
  for (const name of LATCHES) byId(name).ariaChecked = String(latches[name]);
  speedButtons.forEach((button, i) => (button.ariaPressed = String(SPEEDS[i] === speed)));
  byId("machine").textContent = machine;
  byId("program").textContent = program || "Drop a program here";
  byId("note").textContent = note;
  document.title = program ? `${program} · xsmill` : "xsmill";
}
