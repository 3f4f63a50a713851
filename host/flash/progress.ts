// Shows how a flash is going, on standard error: a bar on a terminal, and plain lines in a log.

const BAR_WIDTH = 30;
const CLEAR_LINE = "\r\x1b[K";

export class Progress {
  private open = false;

  constructor(private readonly out: Pick<NodeJS.WriteStream, "write" | "isTTY"> = process.stderr) {}

  advance(step: string, fraction: number): void {
    if (this.out.isTTY) {
      const bar = "#".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
      this.out.write(`${CLEAR_LINE}${step} [${bar}] ${Math.round(fraction * 100)} %`);
      this.open = true;
    } else if (fraction === 0) this.say(`${step}...`);
  }

  say(line: string): void {
    this.clear();
    this.out.write(`${line}\n`);
  }

  /** Takes the bar away, so that what is printed next starts its own line. */
  clear(): void {
    if (this.open) this.out.write(CLEAR_LINE);
    this.open = false;
  }
}
