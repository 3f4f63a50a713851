// The Fadal commands that work the serial port: CD, BYE, TA, VT, PU, DNC and DNCX.
import { Refusal } from "../../control/alarm.ts";
import type { Port } from "../protocol.ts";
import type { Deck } from "../tape/deck.ts";
import { Dnc } from "../tape/dnc.ts";
import { TapeIn } from "../tape/tape-in.ts";
import type { CommandLine, FadalCommand, FadalCommands } from "./command-line.ts";
import { contentOf, PARAMETERS, punch } from "./punch.ts";
import { FadalReader, FOREIGN } from "./reader.ts";
import { wholeField, type Fields } from "./tables.ts";

const BAUD_RATES = [110, 150, 300, 600, 1200, 2400, 4800, 9600, 19_200, 38_400];
const SLOW_PUNCH_BAUD = 600;
const [PACED, WITH_LEADER] = [1, 3];

export interface Terminal {
  readonly port: Port;
  readonly deck: Deck;
  lineEnd: string;
  echoes: boolean;
  say(line: string): void;
  /** Says these lines, and then prompts. */
  conclude(lines: readonly string[]): void;
  endSession(): void;
}

export interface PortCommand extends Omit<FadalCommand, "run"> {
  run(terminal: Terminal, line: CommandLine, fields: Fields): void;
}

function read(terminal: Terminal, device: number, reader: FadalReader): void {
  const { port, deck } = terminal;
  if (device !== 1) throw new Refusal("The only device is 1, the serial port.");
  const tape = new TapeIn(port, reader);
  const xmodem = deck.handshake === "xmodem";
  if (!xmodem) port.wire.write("\x11");
  deck.receive(tape, { xmodem, onEnd: () => terminal.conclude(reader.report(tape)) });
}

function send(terminal: Terminal, line: CommandLine, [data = 0, code = 0, mode = 0]: Fields): void {
  const { deck, port, lineEnd } = terminal;
  if (mode !== 0 && mode !== PACED && mode !== WITH_LEADER) throw new Refusal("PU's mode is 0, 1 or 3.");
  const eia = wholeField(code, 0, 1, "The code") === 1;
  const content = contentOf(line, wholeField(data, 0, PARAMETERS, "The data"));
  const xmodem = deck.handshake === "xmodem";
  const paced = mode === PACED && !xmodem;
  const forFile = String(line.cnc.setting("PU FORMAT")).toUpperCase() === "FILE";
  const leader = mode === WITH_LEADER || (deck.baud <= SLOW_PUNCH_BAUD && !forFile);
  if (paced) port.wire.write("\0");
  // No prompt follows a file, since the other end would take it for part of that.
  const onEnd = (failure: string | undefined): void => (failure ? terminal.conclude([`ERROR: ${failure}`]) : undefined);
  deck.send(punch(content, { eia, paced, leader, bare: xmodem, lineEnd }), { xmodem, eightBits: eia, paced, onEnd });
}

function dnc(xmodem: boolean): PortCommand {
  return {
    fields: "from,,dry,start",
    summary: `Drip feed by ${xmodem ? "XMODEM" : "XON/XOFF"}, once START is pressed`,
    run(terminal, line, [video = 0, , dry, start]) {
      const { deck, port } = terminal;
      const { controller } = line;
      line.refuseToRun();
      if (dry) controller.command({ do: "switch", dryRun: true });
      const sink = new Dnc(controller, {
        skipToBlock: start || undefined,
        runFromBlock: video > 1 ? video : undefined,
      });
      terminal.say("DNC MODE");
      if (!xmodem) port.wire.write("\x11");
      deck.receive(sink, {
        xmodem,
        onEnd(failure) {
          const why = controller.alarm?.message ?? failure;
          const missed = xmodem && failure?.includes("missed") ? ["INPUT XMODEM TRANSMIT BLOCK MISSED ERROR"] : [];
          terminal.conclude(why ? [...missed, `ERROR: ${why}`] : []);
        },
      });
    },
  };
}

export const PORT_COMMANDS: Readonly<Record<string, PortCommand>> = {
  BYE: { fields: "", summary: "End the session, and reset the port", run: (terminal) => terminal.endSession() },
  CD: {
    fields: "baud,noLF,noEcho",
    summary: "Set up the port; baud 1 to 10 is 110 to 38400",
    run(terminal, _, [baud, noLf, noEcho]) {
      if (baud) terminal.deck.setBaud(BAUD_RATES[wholeField(baud, 1, BAUD_RATES.length, "The baud code") - 1]);
      terminal.lineEnd = noLf ? "\r" : "\r\n";
      terminal.echoes = !noEcho;
    },
  },
  DNC: dnc(false),
  DNCX: dnc(true),
  PU: {
    fields: "data,code,mode",
    summary: "Send programs and offsets",
    run: send,
  },
  TA: {
    fields: "1,errors,append",
    summary: "Receive programs and offsets",
    run(terminal, line, [device = 1, errors = 0, append]) {
      const { controller } = line;
      if (controller.state !== "idle")
        throw new Refusal(`That cannot be done while the machine is ${controller.state}.`);
      wholeField(errors, 0, FOREIGN, "The choice for errors");
      read(terminal, device, new FadalReader(controller, errors, false, append ? line.active : undefined));
    },
  },
  VT: {
    fields: "1",
    summary: "Read a file only to test its checksum",
    run: (terminal, { controller }, [device = 1]) => read(terminal, device, new FadalReader(controller, 0, true)),
  },
};

export function portCommands(terminal: Terminal): FadalCommands {
  const bound = ({ fields, summary, run }: PortCommand): FadalCommand => ({
    fields,
    summary,
    run: (line, values) => run(terminal, line, values),
  });
  return Object.fromEntries(Object.entries(PORT_COMMANDS).map(([name, command]) => [name, bound(command)]));
}
