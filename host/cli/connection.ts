// What the commands that talk to a control share: the options of the line, opening it, and progress.
import { readFileSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { SERIAL_FORMATS } from "../../firmware/machine/machine.ts";
import { Progress } from "../flash/progress.ts";
import { channelOn, type Channel } from "../link/channel.ts";
import { Client, type OnProgress } from "../link/client.ts";
import { isTcp, openPort } from "../link/port.ts";
import { harmless } from "./diagnostic.ts";
import { Failure, WRONG_USAGE } from "./failure.ts";

export interface LineOptions {
  readonly port: string;
  readonly baud?: number;
  readonly format?: string;
  readonly rtscts?: boolean;
}

/** What USB and each protocol use unless the machine file says otherwise. */
export const USUAL_LINES = { grbl: [115_200, "8N1"], haas: [9600, "7E1"], fadal: [2400, "7E1"] } as const;

export function wholeNumber(low: number, high: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= low && Number(text) <= high) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${low} to ${high}.`);
  };
}

/** The description's first sentence is the command's line in the list of commands. */
export function lineCommand(parent: Command, name: string, description: string): Command {
  const [sentence] = description.split(/\.(?: |$)/);
  return parent
    .command(name)
    .summary(sentence[0].toLowerCase() + sentence.slice(1))
    .description(description)
    .requiredOption("--port <port>", "a serial device, or tcp://HOST:PORT")
    .option("--baud <rate>", "bits a second (default: the usual rates are tried)", wholeNumber(110, 921_600))
    .addOption(new Option("--format <format>", "data bits, parity and stop bits").choices(SERIAL_FORMATS))
    .option("--rtscts", "use the hardware handshake");
}

export function onFile<T>(file: string, task: () => T): T {
  try {
    return task();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new Failure(
      `${file}: ${code === "ENOENT" ? "there is no such file" : `it cannot be used (${code})`}. Check the name.`,
      WRONG_USAGE,
    );
  }
}

export function readBytes(file: string): Buffer {
  return onFile(file, () => readFileSync(file));
}

export async function withChannel<T>(
  options: LineOptions,
  [baud, format]: readonly [number, string],
  use: (channel: Channel) => Promise<T>,
): Promise<T> {
  const port = await openPort(options.port, options.baud ?? baud, options.format ?? format, options.rtscts);
  try {
    return await use(channelOn(port, options.baud ?? baud));
  } finally {
    progress.clear();
    await port.close();
  }
}

/** Tries each usual line until xsmill answers. */
export async function withClient(options: LineOptions, use: (client: Client) => Promise<void>): Promise<void> {
  const lines = Object.values(USUAL_LINES).slice(0, isTcp(options.port) || (options.baud && options.format) ? 1 : 3);
  for (const line of lines) {
    const answered = await withChannel(options, line, async (channel) => {
      const client = new Client(channel);
      try {
        await client.request({ do: "hello" }, lines.length > 1 ? 2 : 4);
      } catch (error) {
        if (line === lines.at(-1) || !(error instanceof Failure)) throw error;
        return false;
      }
      return use(client).then(() => true);
    });
    if (answered) return;
  }
}

export const progress = new Progress();

export function bar(label: string): OnProgress {
  return (done, total) => (done > 0 ? progress.advance(harmless(label), done / total) : undefined);
}
