// The host's side of the firmware's service port: greeting a board, and giving it a machine file.
import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { crc32, crcText } from "../../firmware/storage/crc32.ts";
import { harmless } from "../cli/diagnostic.ts";
import { Failure, REFUSED } from "../cli/failure.ts";
import { openPort, type Port } from "../link/port.ts";

const PROTOCOL = 1;
const ASK_MS = 500;
/** The largest file takes 2 s on the wire, and is then written to flash. */
const STORE_MS = 10_000;
/** The first start formats the storage. */
const START_MS = 15_000;
/** The old firmware still answers for 200 ms after it has agreed to restart. */
const RESTART_MS = 600;
const LONGEST_LINE = 65_536;

type Reply = Record<string, unknown>;

export class ServiceLink {
  private id = randomInt(1e9);

  constructor(private port: Port) {}

  /** Why the controller has not started: empty if it has, and undefined if xsmill does not answer in time. */
  async greet(patienceMs: number): Promise<string[] | undefined> {
    for (const deadline = Date.now() + patienceMs; Date.now() < deadline;) {
      if (this.port.lost) await this.reopen();
      const hello = await this.ask({ do: "hello" }, ASK_MS);
      if (typeof hello?.xsmill !== "number") continue;
      if (hello.xsmill !== PROTOCOL)
        throw new Failure("The board's firmware is of another version. Build and flash it with this xsmill.", REFUSED);
      return [hello.problems ?? []].flat().map((problem) => harmless(String(problem)));
    }
    return undefined;
  }

  /** A reset in the middle of a job would ruin the part, and lose the position. */
  async refuseIfWorking(): Promise<void> {
    const state = (await this.ask({ do: "status" }, ASK_MS))?.state;
    if (typeof state === "string" && state !== "idle" && state !== "alarm")
      throw new Failure(`The machine on ${this.port.name} is not idle (${harmless(state)}). Stop it first.`, REFUSED);
  }

  /** Stores the file and restarts the board on it. Throws if the board does not then start. */
  async putMachine(data: object): Promise<void> {
    const silent = `xsmill does not answer on ${this.port.name}`;
    if (!(await this.greet(START_MS)))
      throw new Failure(
        `${silent}, so the machine file was not sent. If the board has the firmware, tap RESET and try --machine-only.`,
        REFUSED,
      );
    const text = JSON.stringify(data);
    await this.demand({ do: "putMachine", text, crc32: crcText(crc32(Buffer.from(text))) }, "store the machine file");
    await this.demand({ do: "restart" }, "restart on its new machine file");
    await sleep(RESTART_MS);
    const problems = await this.greet(START_MS);
    if (!problems)
      throw new Failure(
        `The machine file is stored, but ${silent} after its restart. Tap RESET, and run \`xsmill doctor\`.`,
        REFUSED,
      );
    if (problems.length > 0) throw notStarted(problems);
  }

  close(): Promise<void> {
    return this.port.close();
  }

  private async demand(request: object, what: string): Promise<void> {
    const reply = await this.ask(request, STORE_MS);
    if (reply?.ok === true) return;
    const why = reply ? harmless(String(reply.error)) : "It stopped answering. Check the cable, and try again.";
    throw new Failure(`The board did not ${what}. ${why}`, REFUSED);
  }

  /** Whatever is not the reply is passed over: events, and what the chip's ROM prints at a reset. */
  private ask(request: object, timeoutMs: number): Promise<Reply | undefined> {
    const { port } = this;
    const id = ++this.id;
    const decoder = new TextDecoder();
    let rest = "";
    return new Promise((resolve) => {
      const timer = setTimeout(() => settle(undefined), timeoutMs);
      const settle = (reply: Reply | undefined): void => {
        clearTimeout(timer);
        resolve(reply);
      };
      port.onLost = () => settle(undefined);
      port.onData = (bytes) => {
        const lines = (rest + decoder.decode(bytes, { stream: true })).split("\n");
        rest = lines.pop()!.slice(-LONGEST_LINE);
        const reply = lines.map(parsed).find((each) => each?.id === id);
        if (reply) settle(reply);
      };
      // The first line feed ends whatever noise the board has heard.
      port.write(Buffer.from(`\n${JSON.stringify({ id, ...request })}\n`));
    });
  }

  /** A chip's own USB port goes away for a moment when it restarts. */
  private async reopen(): Promise<void> {
    await this.port.close();
    this.port = await openPort(this.port.name).catch((error: unknown) => {
      if (error instanceof Failure) return this.port;
      throw error;
    });
  }
}

export function notStarted(problems: readonly string[]): Failure {
  return new Failure(["The board keeps its outputs off, and says:", ...problems].join("\n  "), REFUSED);
}

function parsed(line: string): Reply | undefined {
  try {
    return JSON.parse(line.slice(line.indexOf('{"'))) as Reply;
  } catch {
    return undefined;
  }
}
