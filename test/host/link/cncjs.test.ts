// CNCjs, unchanged, drives the virtual mill through a socat pseudo-terminal.
// XSMILL_CNCJS names a folder in which `npm install cncjs` has been run.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { LiveMill } from "../../../host/virtual/live.ts";
import { VirtualMill } from "../../../host/virtual/mill.ts";
import { lacks } from "../../firmware/link/bench.ts";

const CNCJS = resolve(process.env.XSMILL_CNCJS ?? "", "node_modules/cncjs");
const AXIS = {
  stepsPerUnit: 400,
  maxRate: 6000,
  acceleration: 1000,
  min: -20,
  max: 20,
  homing: { direction: "plus", seekRate: 3000 },
};
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

test.skipIf(lacks("socat") || (!existsSync(CNCJS) && !process.env.CI))(
  "CNCjs connects, homes, jogs, streams, holds and resumes",
  { timeout: 180_000 },
  async () => {
    const folder = mkdtempSync(join(tmpdir(), "xsmill-"));
    const [tty, config] = [join(folder, "tty"), join(folder, "cncrc")];
    const mill = new VirtualMill({ axes: { X: AXIS, Y: AXIS, Z: AXIS } });
    const live = new LiveMill(mill);
    const stop = new AbortController();
    live.powerOn();
    const server = await live.listen(0);
    const running = live.run(stop.signal);
    const spare = createServer().listen(0, "127.0.0.1");
    await until(() => expect(spare.listening).toBe(true));
    const web = spare.address().port;
    spare.close();
    writeFileSync(config, JSON.stringify({ state: { checkForUpdates: false } }));
    const children = [
      spawn("socat", [`pty,link=${tty},raw,echo=0`, `tcp:127.0.0.1:${server.address().port}`], { stdio: "ignore" }),
      spawn(process.execPath, [join(CNCJS, "bin/cncjs"), "-H", "127.0.0.1", "-p", `${web}`, "-c", config], {
        stdio: "ignore",
        env: { ...process.env, HOME: folder },
      }),
    ];
    onTestFinished(async () => {
      for (const child of children) child.kill();
      stop.abort();
      await running;
      server.close();
      rmSync(folder, { recursive: true, force: true });
    });

    const { token } = await until(async () =>
      (await fetch(`http://127.0.0.1:${web}/api/signin`, { method: "POST" })).json(),
    );
    const socket = createRequire(join(CNCJS, "package.json"))("socket.io-client")(`http://127.0.0.1:${web}`, {
      query: `token=${token}`,
    });
    onTestFinished(() => void socket.close());
    const seen = {};
    socket.on("controller:state", (_, { status }) =>
      Object.assign(seen, { state: status.activeState, x: Number(status.mpos.x) }),
    );
    socket.on("controller:settings", (_, { settings }) => (seen.steps = settings.$100));
    socket.on("workflow:state", (workflow) => (seen.workflow = workflow));
    const command = (...words) => socket.emit("command", tty, ...words);
    const sees = (wanted) => until(() => expect(seen).toMatchObject(wanted));

    await new Promise((done) => socket.emit("open", tty, { controllerType: "Grbl", baudrate: 115_200 }, done));
    await sees({ state: "Idle", steps: "400.000" });
    command("homing");
    await until(() => expect([seen.state, seen.x > 15]).toEqual(["Idle", true]));
    const homed = { x: seen.x, steps: mill.mechanics.steps(0) };
    command("gcode", "$J=G91 X-5 F3000");
    await sees({ state: "Idle", x: homed.x - 5 });
    command(
      "gcode:load",
      "job",
      ["G21 G90 G0 X0", ...Array.from({ length: 200 }, (_, i) => `G1 X${(i + 1) / 20} F200 (pass)`), "M2"].join("\n"),
    );
    command("gcode:start");
    await until(() => expect([seen.state, seen.x > 0.5 && seen.x < 9]).toEqual(["Run", true]));
    command("gcode:pause");
    await sees({ state: "Hold" });
    await sleep(500);
    const held = mill.mechanics.steps(0);
    await sleep(500);
    expect([mill.mechanics.steps(0), seen.x < 10]).toEqual([held, true]);
    command("gcode:resume");
    await sees({ state: "Idle", workflow: "idle", x: 10 });
    expect(mill.mechanics.steps(0)).toBe(homed.steps + Math.round((10 - homed.x) * 400));
  },
);
