// Sees one job through on a virtual mill: keeps time, stands in for the operator, and stops on Ctrl-C.
import { createInterface } from "node:readline/promises";
import { setImmediate, setTimeout } from "node:timers/promises";
import type { Prompt } from "../../firmware/control/rig.ts";
import { harmless } from "../cli/diagnostic.ts";
import type { Operator } from "../virtual/operator.ts";
import type { Progress } from "./report.ts";

/** How much machine time passes between looks at the keyboard. */
const FAST_SLICE_MS = 500;
const REAL_SLICE_MS = 20;

export class Session {
  /** Why the job was aborted from here, if it was. */
  abortedFor: string | undefined;
  readonly #inputs: number[];

  constructor(
    private readonly operator: Operator,
    private readonly fast: boolean,
    inputs: readonly number[],
    private readonly progress: Progress | undefined,
  ) {
    this.#inputs = [...inputs];
    operator.onEvent = ({ event, text, line }) => {
      if (text !== undefined) this.#say(`line ${line}: ${event === "warning" ? "warning: " : ""}${text}`);
    };
  }

  /** Returns once the job, which has been started, is over. */
  async attend(): Promise<void> {
    const { operator, progress } = this;
    const { mill } = operator;
    const startMs = mill.nowMs;
    const interrupt = (): void => void (this.abortedFor = "Stopped by Ctrl-C");
    process.on("SIGINT", interrupt);
    try {
      for (let lagMs = performance.now() - mill.nowMs, aborting = false; ;) {
        operator.settle(this.fast ? FAST_SLICE_MS : REAL_SLICE_MS);
        if (operator.state === "idle" || operator.state === "alarm") return;
        if (operator.state === "held" && !this.abortedFor) {
          await this.#goOn(operator.status().prompt!);
          lagMs = performance.now() - mill.nowMs;
        }
        if (this.abortedFor && !aborting) {
          operator.request({ do: "abort" });
          aborting = true;
        } else progress?.update((mill.nowMs - startMs) / 1000, () => operator.status());
        await (this.fast ? setImmediate() : setTimeout(Math.max(0, mill.nowMs + lagMs - performance.now())));
      }
    } finally {
      process.off("SIGINT", interrupt);
      progress?.clear();
    }
  }

  async #goOn({ reason, text, wants }: Prompt): Promise<void> {
    const attended = process.stdin.isTTY && (!this.fast || wants);
    let answer = wants && this.#inputs.shift();
    if (reason === "spindle") this.abortedFor = text;
    else if (wants && answer === undefined && !attended)
      this.abortedFor = `The program asks "${harmless(text)}", and no answer is left. Add one to "inputs" in the setup file. Stopped`;
    else if (attended && answer === undefined) answer = await this.#ask(text, wants);
    // The command has already warned of another dialect, and of a file that is cut short.
    else if (this.progress && reason !== "dialect" && reason !== "file") this.#say(`${text} (Going on at once.)`);
    if (!this.abortedFor) this.operator.request({ do: "start", answer });
  }

  async #ask(text: string, wants: Prompt["wants"]): Promise<number | undefined> {
    this.progress?.clear();
    const terminal = createInterface({ input: process.stdin, output: process.stderr });
    const closed = new Promise<undefined>((resolve) => terminal.once("close", () => resolve(undefined)));
    try {
      for (;;) {
        const hint = wants ? `(type a ${wants})` : "(press Enter)";
        const typed = await Promise.race([
          terminal.question(`${harmless(text)} ${hint} `).catch(() => undefined),
          closed,
        ]);
        if (typed === undefined) this.abortedFor = "Stopped by Ctrl-C";
        if (typed === undefined || !wants) return undefined;
        const value = wants === "key" ? typed.charCodeAt(0) : Number(typed);
        if (Math.abs(value) <= 1e12) return value;
      }
    } finally {
      terminal.close();
    }
  }

  #say(text: string): void {
    this.progress?.clear();
    console.error(harmless(text));
  }
}
