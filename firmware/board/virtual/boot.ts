// Starts the firmware on the virtual mill's XS, with a Board that passes each call on to the host.
import type { Board, Counter, Hardware, PulseEngine } from "../board.ts";
import {
  remoteFiles,
  remoteLine,
  remotePendant,
  remotePort,
  throwingErrors,
  type Handle,
  type Host,
} from "./remote.ts";
import { SOON, WAKE } from "./tasks.ts";

const BOARD: Handle = 0;

function remoteHardware(host: Host, hardware: Handle, pulses: PulseEngine): Hardware {
  const counter = (_: Host, part: Handle): Counter => ({ read: () => host(part, "read") });
  function fitted<Part>(name: keyof Hardware, remote: (host: Host, part: Handle) => Part): Part | undefined {
    const part = host<Handle | undefined>(hardware, name);
    return part === undefined ? undefined : remote(host, part);
  }
  return {
    pulses,
    input: (name) => host(hardware, "input", name),
    output: (name, on) => host(hardware, "output", name, on),
    spindleDuty: (duty) => host(hardware, "spindleDuty", duty),
    handwheel: fitted("handwheel", counter),
    encoder: fitted("encoder", counter),
    serial: fitted("serial", remoteLine),
    modbus: fitted("modbus", remotePort),
    card: fitted("card", remoteFiles),
    pendant: fitted("pendant", remotePendant),
  };
}

/** Called by native/virtual/script.c, which then calls the result for each turn of the event loop. */
export default function boot(
  main: (board: Board) => void,
  host: Host,
  configure: PulseEngine["configure"],
  push: PulseEngine["push"],
  command: PulseEngine["command"],
  status: PulseEngine["status"],
  scanWords: Board["scanWords"],
): (task: number) => void {
  const pulses: PulseEngine = { configure, push, command, status, onWake: undefined };
  const repeating: (() => void)[] = [];
  const waiting: (() => void)[] = [];
  const checked = throwingErrors(host);

  main({
    scanWords,
    files: remoteFiles(host, host(BOARD, "files")),
    console: remotePort(host, host(BOARD, "console")),
    nowMs: () => host(BOARD, "nowMs"),
    every: (intervalMs, task) => checked(BOARD, "every", intervalMs, repeating.push(task) - 1),
    soon(task) {
      waiting.push(task);
      host(BOARD, "soon");
    },
    open: (machine) => remoteHardware(host, checked(BOARD, "open", machine.stepping.tickUs), pulses),
    restart: () => host(BOARD, "restart"),
    shutDown: () => host(BOARD, "shutDown"),
  });

  return (task) => {
    if (task === WAKE) pulses.onWake?.();
    else (task === SOON ? waiting.shift() : repeating[task])?.();
  };
}
