import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { delimiter, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { KEYS } from "../../../firmware/board/pendant.ts";
import { readMessage } from "../../../host/web/messages.ts";
import { scratchFolder } from "../flash/cable.ts";
import { startSim, until } from "./sim.ts";

async function ask(address, path, { body, ...options } = {}) {
  const sent = request(address, { path, agent: false, ...options }).on("error", () => {});
  const [response] = await once(sent.end(body), "response");
  return { status: response.statusCode, headers: response.headers, text: (await response.toArray()).join("") };
}

/** The open socket, or the status that refused it. */
function connect(address, options = { origin: new URL(address).origin }, path = "pendant") {
  const socket = new WebSocket(address.replace("http", "ws") + path, options);
  onTestFinished(() => socket.terminate());
  return new Promise((resolve) => {
    socket.on("open", () => resolve(socket)).on("error", ({ message }) => resolve(Number(/\d{3}/.exec(message))));
  });
}

test("only the page's own origin and host are answered", async () => {
  const { address, bench } = await startSim();
  const { origin, port } = new URL(address);
  const page = await ask(address, "/");
  expect([page.status, page.text]).toEqual([200, expect.stringContaining("<title>xsmill")]);
  expect(page.headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';.*ancestors 'none'$/);
  expect((await ask(address, "/", { headers: { host: `localhost:${port}` } })).status).toBe(200);

  const strangers = [
    { host: `shop.example:${port}`, origin: `http://shop.example:${port}` },
    { host: `shop.example:${port}`, origin },
    { host: "127.0.0.1", origin },
    { origin: "http://shop.example" },
    { origin: `${origin}0` },
    { origin: "null" },
  ];
  for (const headers of [...strangers, {}]) {
    if (headers.origin) expect((await ask(address, "/", { headers })).status).toBe(403);
    expect((await ask(address, "/programs/a.nc", { method: "PUT", headers, body: "M2" })).status).toBe(403);
    expect(await connect(address, { headers })).toBe(403);
  }
  expect(bench.shelf.names()).toEqual([]);
  expect(await connect(address, undefined, "elsewhere")).toBe(403);
  for (const path of ["/firmware.js", "/../package.json", "/programs/a.nc"])
    expect((await ask(address, path)).status).toBe(404);

  for (let pages = 0; pages < 8; pages++) expect(await connect(address)).toBeInstanceOf(WebSocket);
  expect(await connect(address)).toBe(403);
});

test("a program is stored only under a sound name, within the limit, and at rest", async () => {
  const { address, mill, operator, bench } = await startSim({ "a.nc": "G4 P100\nM2\n" });
  const { origin } = new URL(address);
  const put = async (name, headers = {}) => {
    const options = { method: "PUT", headers: { origin, ...headers }, body: "G0 X1\nM2\n" };
    const { status, text } = await ask(address, `/programs/${name}`, options);
    return `${status} ${text}`;
  };
  expect(await put("..%2Fmachine.json")).toMatch(/^400 .* cannot name a program/);
  expect(await put("%E0")).toMatch(/^400/);
  expect(await put("b.nc", { "content-length": 17 << 20 })).toMatch(/^413 .*16 MB/);
  expect(await put("A.NC", { "if-none-match": "*" })).toMatch(/^412/);
  operator.request({ do: "run", program: "a.nc" });
  await until(() => expect(operator.state).toBe("running"));
  expect(await put("a.nc")).toMatch(/^409 .*RESET/);
  expect(String(mill.flash.get("programs/a.nc"))).toBe("G4 P100\nM2\n");

  operator.request({ do: "abort" });
  await until(() => expect(operator.state).toBe("idle"));
  expect(await put("A.NC")).toMatch(/^200/);
  expect(bench.shelf.names()).toEqual(["a.nc"]);
  expect(String(mill.flash.get("programs/a.nc"))).toBe("G0 X1\nM2\n");
});

test.each([
  "",
  "null",
  "[]",
  '{"type":"constructor"}',
  '{"type":["release"]}',
  '{"type":"release","more":1}',
  '{"type":"key","key":48,"on":true}',
  '{"type":"key","key":1.5,"on":true}',
  '{"type":"key","key":1,"on":1}',
  '{"type":"key","key":1}',
  '{"type":"latch","name":"limit0","on":true}',
  '{"type":"wheel","clicks":1e9}',
  '{"type":"speed","speed":0}',
])("%j is not a message", (text) => expect(readMessage(text)).toBeUndefined());

test("a page that sends nonsense, or goes, lets go of its keys but not of the emergency stop", async () => {
  const { address, mill, operator, motors } = await startSim();
  const endings = [
    [1008, (socket) => socket.send("{")],
    [1008, (socket) => socket.send(Buffer.from('{"type":"release"}'))],
    [1009, (socket) => socket.send(" ".repeat(1000))],
    [1006, (socket) => socket.terminate()],
  ];
  for (const [code, end] of endings) {
    const socket = await connect(address);
    const key = (name, on) => socket.send(JSON.stringify({ type: "key", key: KEYS.indexOf(name), on }));
    const [from] = motors();
    for (const on of [true, false]) key("JOG", on);
    key("JOG+", true);
    await until(() => expect(motors()[0]).toBeGreaterThan(from + 0.5));
    end(socket);
    expect((await once(socket, "close"))[0]).toBe(code);
    await until(() => expect(operator.state).toBe("idle"));
    expect(motors()[0]).toBeLessThan(from + 50);
  }
  const socket = await connect(address);
  socket.send('{"type":"latch","name":"emergency","on":true}');
  socket.send('{"type":"button","name":"hold","on":true}');
  await until(() => expect([...mill.mechanics.switches.keys()]).toEqual(["emergency", "hold"]));
  socket.close();
  await until(() => expect([...mill.mechanics.switches.keys()]).toEqual(["emergency"]));
});

test.skipIf(process.platform !== "linux")("the command prints the page's address, and opens it", async () => {
  const folder = scratchFolder();
  const opened = join(folder, "opened");
  writeFileSync(join(folder, "xdg-open"), `#!/bin/sh\necho "$1" > "${opened}"\n`, { mode: 0o755 });
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH };
  const sim = spawn(process.execPath, ["dist/xsmill.js", "sim", "examples/knob.nc"], { env });
  onTestFinished(() => void sim.kill());
  const [, address, port] = /^The pendant is at (http:\/\/127\.0\.0\.1:(\d+)\/)\n$/.exec(
    await once(sim.stdout, "data"),
  );
  await until(() => expect(existsSync(opened) && readFileSync(opened, "utf8")).toBe(`${address}\n`));
  expect((await ask(address, "/sim-page.js")).status).toBe(200);

  const again = ["dist/xsmill.js", "sim", "--no-open", "--listen", "0", "--page-port", port];
  expect(spawnSync(process.execPath, again, { encoding: "utf8", timeout: 60_000 })).toMatchObject({
    status: 2,
    stderr: `Port ${port} cannot be opened (EADDRINUSE). Choose another.\n`,
  });
  await connect(address);
  sim.kill("SIGINT");
  expect(await once(sim, "exit")).toEqual([0, null]);
});
