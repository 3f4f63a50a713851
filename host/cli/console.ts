// xsmill status and xsmill console.
import { createInterface } from "node:readline";
import type { Command } from "commander";
import type { Status } from "../../firmware/control/status.ts";
import type { Hello, Request } from "../../firmware/link/service.ts";
import { MM_PER_INCH } from "../../firmware/machine/machine.ts";
import type { Client } from "../link/client.ts";
import { Attendant } from "./attendant.ts";
import { lineCommand, withClient, type LineOptions } from "./connection.ts";
import { harmless } from "./diagnostic.ts";
import { Failure, WRONG_USAGE } from "./failure.ts";

const HELP = `A line of G-code runs as MDI, and Ctrl-C stops it. Also: status, home, start, hold, abort, reset,
run NAME, and any request of docs/service-port.md as JSON.`;

export function addConsole(xsmill: Command): void {
  lineCommand(xsmill, "status", "Show the controller's state and position.")
    .option("--json", "print all of it as one JSON object, in millimetres")
    .action((options: LineOptions & { json?: boolean }) =>
      withClient(options, async (client) =>
        console.log(options.json ? shown(await client.request({ do: "status" })) : await describe(client)),
      ),
    );
  lineCommand(xsmill, "console", "Type G-code and commands to the controller.")
    .addHelpText("after", `\n${HELP}`)
    .action((options: LineOptions) => withClient(options, converse));
}

function shown(reply: object): string {
  return harmless(JSON.stringify({ ...reply, id: undefined, ok: undefined, data: undefined }));
}

async function describe(client: Client): Promise<string> {
  const { units } = await client.request<Hello>({ do: "hello" });
  const { state, position, work, program, line, tool, rpm, untrusted, alarm, prompt } = await client.request<Status>({
    do: "status",
  });
  const at = (point: object): string =>
    Object.entries(point)
      .map(([axis, mm]) => axis + (units === "inch" && axis >= "X" ? (mm / MM_PER_INCH).toFixed(4) : mm.toFixed(3)))
      .join(" ");
  const rows = {
    state,
    machine: `${at(position)} ${units}`,
    work: `${at(work)} ${units}`,
    program: program && `${program}, line ${line}`,
    spindle: `tool ${tool}, ${Math.round(rpm)} rpm`,
    "not homed": untrusted,
    alarm: alarm?.message,
    waiting: prompt?.text,
  };
  return Object.entries(rows)
    .flatMap(([name, text]) => (text ? [name.padEnd(10) + harmless(text)] : []))
    .join("\n");
}

function requestOf(line: string): Request {
  if (/^(home|start|hold|abort|reset)$/.test(line)) return { do: line as "hold" };
  if (line.startsWith("run ")) return { do: "run", program: line.slice(4).trim() };
  try {
    return line[0] === "{" ? JSON.parse(line) : { do: "mdi", text: line };
  } catch {
    throw new Failure('That is not JSON. A request looks like {"do":"status"}.', WRONG_USAGE);
  }
}

/** From a pipe, the first refusal ends it, so that no later line runs without it. */
async function converse(client: Client): Promise<void> {
  const typed = process.stdin.isTTY;
  if (typed) console.error(HELP);
  for await (const text of createInterface({ input: process.stdin, terminal: false })) {
    const line = text.trim();
    try {
      if (line === "status") console.log(await describe(client));
      else if (line[0] === "{") console.log(shown(await client.request(requestOf(line))));
      else if (line)
        await new Attendant(client, "console", true).see(async () => void (await client.request(requestOf(line))));
    } catch (error) {
      if (!typed || !(error instanceof Failure)) throw error;
      console.error(error.message);
    }
  }
}
