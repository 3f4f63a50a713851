// A USB cable for tests: socat makes a pseudo-terminal, and its other end is a stand-in board.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, test, vi } from "vitest";
import { openPort } from "../../../host/link/port.ts";

const hasSocat = !spawnSync("socat", ["-V"]).error;

/** A test that needs the system package socat: skipped without it, except under CI, where it fails. */
export const socatTest = (title, body) => test.skipIf(!hasSocat && !process.env.CI)(`${title} (needs socat)`, body);

export async function withPort(name, use) {
  const port = await openPort(name);
  try {
    return await use(port);
  } finally {
    await port.close();
  }
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "xsmill-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function plugIn(board) {
  if (!hasSocat) throw new Error("This test needs the system package socat.");
  const path = join(scratchFolder(), "tty");
  const socat = spawn("socat", [`PTY,link=${path},rawer`, "STDIO"]);
  const pull = () => void socat.kill();
  onTestFinished(pull);
  socat.stdin.on("error", () => {});
  socat.stdout.on("data", (bytes) => board.receive(bytes));
  board.send = (bytes) => socat.stdin.write(bytes);
  await vi.waitUntil(() => existsSync(path), { timeout: 20_000, interval: 10 });
  return { path, pull };
}
