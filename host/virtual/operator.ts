// Works a virtual mill through its service port, as a host tool works a board.
import type { State } from "../../firmware/control/commands.ts";
import type { Status } from "../../firmware/control/status.ts";
import type { Request } from "../../firmware/link/service.ts";
import type { VirtualMill } from "./mill.ts";

export interface ServiceEvent {
  readonly event: string;
  readonly state?: State;
  readonly line?: number;
  readonly text?: string;
}

/** The controller said no, and why. */
export class Refused extends Error {}

const REPLY_MS = 5000;

export class Operator {
  /** As of the last event. */
  state: State = "idle";
  onEvent: ((event: ServiceEvent) => void) | undefined;
  /** Given each line of a trace. */
  onTrace: ((line: string) => void) | undefined;
  #reply: { ok: boolean; error?: string } | undefined;

  constructor(readonly mill: VirtualMill) {
    const decoder = new TextDecoder();
    let rest = "";
    mill.console.onData = (bytes) => {
      const lines = (rest + decoder.decode(bytes, { stream: true })).split("\n");
      rest = lines.pop()!;
      for (const line of lines) this.#hear(line);
    };
  }

  /** Lets time pass until the reply has come. */
  request<Reply = object>(request: Request): Reply {
    const { mill } = this;
    let unsent = Buffer.from(`${JSON.stringify(request)}\n`);
    this.#reply = undefined;
    const answered = (): boolean => {
      if (unsent.length > 0) unsent = unsent.subarray(mill.console.write(unsent));
      return this.#reply !== undefined;
    };
    if (!mill.advanceUntil(answered, REPLY_MS)) throw new Error(`the virtual mill did not answer "${request.do}"`);
    const { ok, error } = this.#reply!;
    if (!ok) throw new Refused(error);
    return this.#reply as Reply;
  }

  status(): Status {
    return this.request({ do: "status" });
  }

  /** Lets time pass until the machine waits for the operator. False if it is still at work after `limitMs`. */
  settle(limitMs: number): boolean {
    return this.mill.advanceUntil(
      () => this.state === "idle" || this.state === "held" || this.state === "alarm",
      limitMs,
    );
  }

  #hear(line: string): void {
    if (line.startsWith('{"type":')) return this.onTrace?.(line);
    const message = JSON.parse(line);
    if (!message.event) this.#reply = message;
    else {
      this.state = message.event === "started" ? "idle" : (message.state ?? this.state);
      this.onEvent?.(message);
    }
  }
}
