// Watches a job on a controller from the PC: prints its messages and holds, and aborts it on Ctrl-C.
import { setTimeout as sleep } from "node:timers/promises";
import type { Notice } from "../../firmware/control/rig.ts";
import type { Status } from "../../firmware/control/status.ts";
import type { Client } from "../link/client.ts";
import { progress } from "./connection.ts";
import { harmless } from "./diagnostic.ts";
import { Failure, REFUSED } from "./failure.ts";

const WAIT_MS = 50;
const LOOK_MS = 1000;

export class Attendant {
  #count: number | undefined;
  #shown: string | undefined;
  #lookedMs = 0;
  #interrupted = false;
  #entered = false;

  /** With `untilHeld`, it returns at a hold, and leaves the keyboard to its caller. */
  constructor(
    private readonly client: Client,
    private readonly name: string,
    private readonly untilHeld = false,
  ) {}

  /** `work` starts the job, and calls `look` often. Returns when the job is over; throws a Failure if it was cut short. */
  async see(work: (look: (waiting: boolean) => Promise<void>) => Promise<void>): Promise<void> {
    const interrupt = (): void => void (this.#interrupted = true);
    const enter = (): void => void (this.#entered = this.#shown !== undefined);
    const keys = process.stdin.isTTY && !this.untilHeld ? process.stdin.on("data", enter) : undefined;
    process.once("SIGINT", interrupt);
    try {
      let status = await this.#look();
      const { parts } = status.counters;
      await work(async (waiting) => {
        if (this.#interrupted || (waiting && Date.now() - this.#lookedMs > LOOK_MS)) await this.#look();
        else if (waiting) await sleep(WAIT_MS);
      });
      const ends = ["idle", "alarm", ...(this.untilHeld ? ["held"] : [])];
      do status = await sleep(WAIT_MS).then(() => this.#look());
      while (!ends.includes(status.state));
      const { alarm, switches, line } = status;
      const proving = switches.dryRun || switches.lockZ || switches.lockMST;
      if (alarm) throw new Failure(harmless(`${this.name}:${alarm.line ?? line}: ${alarm.message}`), REFUSED);
      if (!this.untilHeld && !proving && status.counters.parts === parts)
        throw new Failure(`${this.name} was stopped at line ${line}, on the path.`, REFUSED);
    } finally {
      process.off("SIGINT", interrupt);
      keys?.off("data", enter).pause();
    }
  }

  async #look(): Promise<Status> {
    const { client } = this;
    this.#lookedMs = Date.now();
    if (this.#interrupted) await client.request({ do: "abort" });
    else if (this.#entered) await client.request({ do: "start" }).catch((error: Error) => progress.say(error.message));
    this.#interrupted = this.#entered = false;
    const { count, messages } = await client.request<{ count: number; messages: Notice[] }>({
      do: "messages",
      after: this.#count,
    });
    if (this.#count !== undefined) for (const { text } of messages) progress.say(harmless(text));
    this.#count = count;
    const status = await client.request<Status>({ do: "status" });
    const prompt = status.state === "held" ? status.prompt?.text : undefined;
    if (prompt && prompt !== this.#shown)
      progress.say(harmless(prompt) + (process.stdin.isTTY && !this.untilHeld ? " (Enter starts.)" : ""));
    this.#shown = prompt;
    return status;
  }
}
