import { createServer } from "node:net";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { openPort, whyNotOpen } from "../../../host/link/port.ts";
import { plugIn, scratchFolder, socatTest, withPort } from "../flash/cable.ts";

test("a TCP port carries bytes both ways, and tells when the other end hangs up", async () => {
  const server = createServer((socket) => socket.once("data", (bytes) => socket.end(bytes.reverse())));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const name = `tcp://127.0.0.1:${server.address().port}`;
  await withPort(name, async (port) => {
    const received = [];
    port.onData = (bytes) => received.push(...bytes);
    port.write(Uint8Array.of(1, 2));
    await vi.waitUntil(() => port.lost, 10_000);
    expect(received).toEqual([2, 1]);
  });
  await new Promise((resolve) => server.close(resolve));
  await expect(openPort(name)).rejects.toThrow(`Nothing answers at ${name}`);
});

socatTest("a serial port that is open is busy, and free again once closed", async () => {
  const { path } = await plugIn({ receive() {} });
  await withPort(path, () => expect(openPort(path)).rejects.toThrow("is in use"));
  expect(await withPort(path, async (port) => port.lost)).toBe(false);
});

test("a wrong name says what to write", async () => {
  await expect(openPort("tcp://127.0.0.1")).rejects.toThrow("Write it as tcp://127.0.0.1:PORT");
  await expect(openPort(join(scratchFolder(), "tty"))).rejects.toThrow("There is no port");
  await expect(openPort("")).rejects.toThrow("--port is empty");
});

test("a port without permission names the group to join", () => {
  expect(whyNotOpen("/dev/ttyUSB0", "Error: Permission denied, cannot open /dev/ttyUSB0").message).toContain("dialout");
});
