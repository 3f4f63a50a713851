// Starts the firmware on the virtual mill's XS, with a Board that passes each call on to the host.
import type { Machine } from "../../machine/machine.ts";
import type { Board, Hardware, InputName, OutputName, PulseEngine } from "../board.ts";
import {
  Remote,
  RemoteCounter,
  RemoteDisplay,
  RemoteFiles,
  RemoteKeypad,
  RemoteLine,
  RemotePort,
  type Handle,
  type Host,
} from "./remote.ts";
import { SOON, WAKE } from "./tasks.ts";

const BOARD: Handle = 0;

class RemotePendant extends Remote {
  readonly display = new RemoteDisplay(this.host, this.call("display"));
  readonly keypad = new RemoteKeypad(this.host, this.call("keypad"));
}

class RemoteHardware extends Remote implements Hardware {
  readonly handwheel = this.fitted("handwheel", RemoteCounter);
  readonly encoder = this.fitted("encoder", RemoteCounter);
  readonly serial = this.fitted("serial", RemoteLine);
  readonly modbus = this.fitted("modbus", RemotePort);
  readonly card = this.fitted("card", RemoteFiles);
  readonly pendant = this.fitted("pendant", RemotePendant);

  constructor(
    host: Host,
    handle: Handle,
    readonly pulses: PulseEngine,
  ) {
    super(host, handle);
  }

  input(name: InputName): boolean | undefined {
    return this.host(this.handle, "input", name);
  }

  output(name: OutputName, on: boolean): boolean {
    return this.host(this.handle, "output", name, on);
  }

  isOn(name: OutputName): boolean | undefined {
    return this.host(this.handle, "isOn", name);
  }

  spindleDuty(duty: number): void {
    this.host(this.handle, "spindleDuty", duty);
  }

  private fitted<Part>(name: keyof Hardware, Kind: new (host: Host, part: Handle) => Part): Part | undefined {
    const part = this.call<Handle | undefined>(name);
    return part === undefined ? undefined : new Kind(this.host, part);
  }
}

class RemoteBoard extends Remote implements Board {
  readonly repeating: (() => void)[] = [];
  readonly waiting: (() => void)[] = [];
  readonly files = new RemoteFiles(this.host, this.call("files"));
  readonly console = new RemotePort(this.host, this.call("console"));

  constructor(
    host: Host,
    private readonly pulses: PulseEngine,
    readonly scanWords: Board["scanWords"],
    readonly growChord: Board["growChord"],
  ) {
    super(host, BOARD);
  }

  nowMs(): number {
    return this.host(BOARD, "nowMs");
  }

  every(intervalMs: number, task: () => void): void {
    this.call("every", intervalMs, this.repeating.push(task) - 1);
  }

  soon(task: () => void): void {
    this.waiting.push(task);
    this.host(BOARD, "soon");
  }

  open(machine: Machine): Hardware {
    return new RemoteHardware(this.host, this.call("open", machine.stepping.tickUs), this.pulses);
  }

  restart(): void {
    this.host(BOARD, "restart");
  }

  shutDown(): void {
    this.host(BOARD, "shutDown");
  }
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
  growChord: Board["growChord"],
): (task: number) => void {
  const pulses: PulseEngine = { configure, push, command, status, onWake: undefined };
  const board = new RemoteBoard(host, pulses, scanWords, growChord);
  const { repeating, waiting } = board;
  main(board);
  return (task) => {
    if (task === WAKE) pulses.onWake?.();
    else (task === SOON ? waiting.shift() : repeating[task])?.();
  };
}
