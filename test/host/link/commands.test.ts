import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder, socatTest } from "../flash/cable.ts";

const XSMILL = resolve("dist/xsmill.js");

test("the commands work a simulated mill over TCP", { timeout: 120_000 }, async () => {
  const cwd = mkdtempSync(join(tmpdir(), "xsmill-"));
  const text = "G1 X2 F3000 (\u00d1 ! ~)\r\nM2";
  writeFileSync(join(cwd, "a.nc"), text);
  const sim = spawn(process.execPath, [XSMILL, "sim", "--listen", "0", "--state", "flash", "--no-open"], { cwd });
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  onTestFinished(() => void sim.kill());
  const [port] = /tcp:\S+/.exec(String(await once(sim.stdout, "data")));
  const xsmill = (line, input) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [XSMILL, ...line.split(" "), "--port", port], {
      cwd,
      input,
      encoding: "utf8",
    });
    return status === 0 ? stdout : `${status}: ${stderr}`;
  };

  expect(xsmill("send a.nc --as b.nc")).toBe("");
  expect(readFileSync(join(cwd, "flash/programs/b.nc"), "utf8")).toBe(text);
  expect(xsmill("backup all.json") + xsmill("rm b.nc") + xsmill("receive b.nc")).toMatch(/^1: There is no program/);
  expect(xsmill("restore all.json") + xsmill("ls") + xsmill("receive b.nc")).toBe(`b.nc\n${text}`);
  expect(xsmill("config set serial.protocol haas") + xsmill("config get serial.protocol")).toBe("haas\n");
  expect(xsmill("config set tolerance wide")).toMatch(/^2: .*tolerance/);
  expect(xsmill("dnc a.nc") + xsmill("console", "G0 Y1\nstatus\n")).toMatch(/^state +idle\nmachine +X2.000 Y1.000/);
  sim.kill();
  expect(await once(sim, "exit")).toEqual([0, null]);
});

socatTest("send, ls and receive work over a serial device", async () => {
  const cwd = scratchFolder();
  const tty = join(cwd, "tty");
  const bytes = Buffer.from(Array.from({ length: 3000 }, (_, i) => i));
  writeFileSync(join(cwd, "a.nc"), bytes);
  const sim = spawn(process.execPath, [XSMILL, "sim", "--listen", "0", "--no-open"], { cwd });
  onTestFinished(() => void sim.kill());
  const [, address] = /tcp:\/\/(\S+:\d+)/.exec(String(await once(sim.stdout, "data")));
  const socat = spawn("socat", [`PTY,link=${tty},rawer`, `TCP:${address}`]);
  onTestFinished(() => void socat.kill());
  await vi.waitUntil(() => existsSync(tty), { timeout: 20_000, interval: 10 });
  const xsmill = (...words) => execFileSync(process.execPath, [XSMILL, ...words, "--port", tty], { cwd });

  xsmill("send", "a.nc");
  expect(String(xsmill("ls"))).toBe("a.nc\n");
  expect(xsmill("receive", "a.nc")).toEqual(bytes);
});
