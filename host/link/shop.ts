// The PC's side of a real Fadal or Haas: sending, drip feeding and receiving as their manuals describe.
import { bytesOf, DC2, DC4, XOFF, XON } from "../../firmware/link/ascii.ts";
import { TapeChecksum } from "../../firmware/link/tape/code.ts";
import { XmodemOut } from "../../firmware/link/tape/xmodem.ts";
import { isBlank } from "../../firmware/program/text.ts";
import { harmless } from "../cli/diagnostic.ts";
import { Failure, REFUSED } from "../cli/failure.ts";
import { plainLines } from "../files/plain.ts";
import { LINE_TROUBLE, type Channel } from "./channel.ts";
import type { OnProgress } from "./client.ts";

export type Control = "fadal" | "haas";

const ANSWER_MS = 10_000;
/** Time to walk to the control and press its key. */
const OPERATOR_MS = 300_000;
/** Bytes go out no faster than the line takes them, so that few are on their way when XOFF comes. */
const SLICE_MS = 10;

function blocksOf(file: Uint8Array): string[] {
  const forTape = (odd: string): string => (isBlank(odd.charCodeAt(0)) ? " " : odd > "\x7f" ? "?" : "");
  const lines = plainLines(file).map((line) => line.replace(/[^ -~\t]/gu, forTape).trim());
  const first = lines.findIndex((line) => /^[^%(*;]/.test(line));
  const end = lines.findIndex((line, index) => index > first && line[0] === "%");
  return lines.slice(0, end < 0 ? undefined : end).filter((line) => line !== "" && line[0] !== "%");
}

function withEvenParity(byte: number): number {
  return byte | ((byte.toString(2).replaceAll("0", "").length & 1) << 7);
}

function checksumOf(lines: readonly string[]): number {
  const checksum = new TapeChecksum();
  for (const line of lines) checksum.add(line);
  return checksum.value;
}

export class ShopLink {
  #heard = "";
  #stopped = false;

  constructor(
    private readonly channel: Channel,
    private readonly control: Control,
    private readonly onProgress?: OnProgress,
  ) {}

  async send(file: Uint8Array, xmodem = false): Promise<void> {
    const lines = ["%", ...blocksOf(file), "%"];
    if (this.control === "haas") return this.#transmit(lines, xmodem, ANSWER_MS);
    await this.#command("TA,1", xmodem ? /TA,1/ : undefined, xmodem);
    await this.#transmit([...lines, String(checksumOf(lines))], xmodem, ANSWER_MS, /NOTE ERROR/);
    await this.#expect(/TAPE IS GOOD|TERMINATED|NOTE ERROR|READING TAPE/, OPERATOR_MS);
    if (!this.#heard.includes("TAPE IS GOOD")) throw this.#refusal();
  }

  /** A Fadal takes no O word and no comment in DNC. */
  async dnc(file: Uint8Array, xmodem = false): Promise<void> {
    const blocks = blocksOf(file);
    if (this.control === "haas") return this.#transmit(["%", ...blocks, "%"], xmodem, Infinity);
    await this.#command(xmodem ? "DNCX" : "DNC", xmodem ? /DNCX/ : undefined, xmodem);
    const bare = blocks.map((block) => (block.includes("#") ? block : block.replace(/[(*].*/, "").trim()));
    await this.#transmit(
      bare.filter((block) => !/^(N[\d.]+\s*)?(O\d+)?$/i.test(block)),
      xmodem,
      Infinity,
      /ERROR/,
    );
  }

  /** A Fadal is asked for the program; a Haas sends when its operator presses SEND. */
  async receive(number: number | undefined): Promise<string> {
    const fadal = this.control === "fadal";
    if (fadal && number !== undefined) await this.#command(`PR,${number}`, /ENTER NEXT COMMAND/);
    if (fadal) await this.#command("PU,2", /%/);
    await this.#expect(/%/, OPERATOR_MS);
    await this.#expect(fadal ? /%[^]*[\r\n]%[\r\n]+\d+[\r\n]/ : /%[^]*[\r\n]%/, ANSWER_MS);
    const lines = this.#heard.slice(this.#heard.indexOf("%")).split(/[\r\n]+/);
    const tape = lines.slice(0, lines.findIndex((line, index) => index > 0 && line[0] === "%") + 1);
    if (fadal && checksumOf(tape) !== Number(lines[tape.length]))
      throw new Failure(`The program came with a wrong checksum. ${LINE_TROUBLE}`, REFUSED);
    return `${tape.join("\n")}\n`;
  }

  /** Without `answer`, it waits for the control's DC1. */
  async #command(command: string, answer?: RegExp, eightBits = false): Promise<void> {
    this.#heard = "";
    this.#stopped = !answer;
    // The prompt listens at 7E1, which a port at 8N1 matches by setting the parity bit itself.
    this.channel.write(bytesOf(`@${command}\r`).map((byte) => (eightBits ? withEvenParity(byte) : byte)));
    const refused = (): boolean => /ERROR.*\r/.test(this.#heard.split("%")[0]);
    await this.#expect({ test: (heard) => refused() || (answer ? answer.test(heard) : !this.#stopped) }, ANSWER_MS);
    if (refused()) throw this.#refusal();
  }

  async #expect(answer: Pick<RegExp, "test">, silenceMs: number): Promise<void> {
    while (!answer.test(this.#heard))
      if (!(await this.#listen(silenceMs)))
        throw new Failure(`The control on ${this.channel.name} does not answer. ${LINE_TROUBLE}`, REFUSED);
  }

  async #listen(timeoutMs: number): Promise<boolean> {
    const bytes = await this.channel.read(timeoutMs);
    for (const byte of bytes.map((raw) => raw & 0x7f)) {
      if (byte === XON || byte === XOFF) this.#stopped = byte === XOFF;
      else if (byte !== 0 && byte !== DC2 && byte !== DC4) this.#heard += String.fromCharCode(byte);
    }
    return bytes.length > 0;
  }

  async #transmit(lines: readonly string[], xmodem: boolean, patienceMs: number, refusal?: RegExp): Promise<void> {
    const { channel, onProgress } = this;
    const text = lines.map((line) => `${line}\r\n`).join("");
    if (xmodem) return this.#xmodem(text, patienceMs);
    const slice = Math.ceil(SLICE_MS / channel.byteMs);
    for (let at = 0, dueMs = channel.nowMs; at < text.length || channel.nowMs < dueMs;) {
      if (refusal?.test(this.#heard)) throw this.#refusal();
      if (this.#stopped && at < text.length) {
        if (!(await this.#listen(Math.min(patienceMs, OPERATOR_MS))) && patienceMs < Infinity)
          throw new Failure(`The control sent XOFF, and no XON. ${LINE_TROUBLE}`, REFUSED);
      } else if (channel.nowMs < dueMs) await this.#listen(dueMs - channel.nowMs);
      else {
        channel.write(bytesOf(text.slice(at, (at += slice))));
        dueMs = Math.max(dueMs, channel.nowMs - SLICE_MS) + slice * channel.byteMs;
        onProgress?.(Math.min(at, text.length), text.length);
      }
    }
  }

  async #xmodem(text: string, patienceMs: number): Promise<void> {
    const { channel, onProgress } = this;
    function* pieces(): Generator<string, void, void> {
      for (let at = 0; at < text.length; at += 128) {
        onProgress?.(at, text.length);
        yield text.slice(at, at + 128);
      }
    }
    const sender = new XmodemOut(channel, pieces(), patienceMs);
    while (!sender.done) {
      for (const byte of await channel.read(100)) sender.hear(byte);
      sender.poll();
    }
    if (sender.failure) throw new Failure(sender.failure, REFUSED);
  }

  #refusal(): Failure {
    const said = this.#heard.split(/[\r\n]+/).filter((line) => line && !/^@|ENTER NEXT/.test(line));
    return new Failure(`The control says: ${harmless(said.slice(-3).join(" "))}`, REFUSED);
  }
}
