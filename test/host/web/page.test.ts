// The pendant page in real Chromium, without WebGL, which costs too much without a graphics card.
import { expect } from "vitest";
import { KEYS, SCREEN_WIDTH, SHIFTED_KEYS } from "../../../firmware/board/pendant.ts";
import { chromiumTest, useChromium } from "../../support/chromium.ts";
import { startSim, until } from "./sim.ts";

const open = useChromium("--disable-3d-apis", "--disable-gpu");

/** Short travels, for quick homing. */
const axis = (direction) => ({ stepsPerUnit: 200, min: -40, max: 40, homing: { direction, seekRate: 2000 } });
const MILL = JSON.stringify({ axes: { X: axis("minus"), Y: axis("plus"), Z: axis("plus") }, spindle: { spinUp: 1 } });
const HOME = [-40, 40, 40];

async function visit(programs) {
  const sim = await startSim({ ...programs, "mill.json": MILL }, { machine: "mill.json" });
  const page = await open(sim.address);
  const sees = (text) =>
    until(async () => expect((await page.textContent("#lines")).replaceAll("\n", " ")).toMatch(text));
  const hand = {
    /** Keys of the keyboard. */
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async enter(text) {
      await hand.press("Alt+c");
      await page.keyboard.type(`${text}\n`);
    },
    /** With the mouse, at once: Playwright's own click first waits for the page to stand still. */
    async click(name, role = "button") {
      const { x, y, width, height } = await page.getByRole(role, { name, exact: true }).boundingBox();
      await page.mouse.click(x + width / 2, y + height / 2);
    },
    async soft(label) {
      const place = () => {
        const labels = ["", "", "", "", "", ""];
        for (const { x, y, text } of sim.mill.pendant.cells()) if (y >= 223) labels[Math.floor(x / 53.4)] += text;
        return labels.findIndex((each) => each.trim() === label) + 1;
      };
      await until(() => expect([sim.bench.hands.busy, place() > 0], label).toEqual([false, true]));
      await hand.press(`F${place()}`);
    },
    async home() {
      await hand.soft("HOME");
      await hand.press("Enter");
      await sees("Each axis");
      await hand.press("Alt+s");
      await until(() => expect([sim.operator.state, sim.motors()]).toEqual(["idle", HOME]));
    },
    /** Whatever had been pressed has been seen, and nothing moves. */
    async rests() {
      const fromMs = sim.mill.nowMs;
      await until(() => expect(sim.mill.nowMs - Math.max(fromMs, sim.mill.mechanics.lastStepMs)).toBeGreaterThan(250));
      return sim.motors();
    },
  };
  await sees("READY");
  await hand.click("50×");
  return { ...sim, ...hand, page, sees };
}

chromiumTest("a whole job by keys alone", async () => {
  const slot = "G90 G0 X0 Y0\nS9000 M3\nG1 Z-2 F600\nG1 X10 F30\nG1 Y-5 F600\nG0 Z3\nM2\n";
  const { page, mill, bench, motors, sees, press, click, enter, soft, home, rests } = await visit({
    "first.nc": "M2\n",
  });
  mill.card.put("programs/slot.nc", slot);

  await press("Alt+j");
  await home();

  // Touch off, 5 mm along each axis from home.
  await press("ArrowRight");
  for (const [name, away] of [
    ["X", "Alt+."],
    ["Y", "Alt+,"],
    ["Z", "Alt+,"],
  ]) {
    await press(name, ...Array(5).fill(away));
    await rests();
    await soft(`SET ${name}`);
    await enter("0");
    await sees(`G54 ${name} is set`);
  }
  const at = (x, y, z) => [HOME[0] + 5 + x, HOME[1] - 5 + y, HOME[2] - 5 + z];
  expect(motors()).toEqual(at(0, 0, 0));

  await press("Alt+p");
  await sees("slot.nc");
  await page.keyboard.type("slot\n");
  await sees("slot.nc is selected");
  await until(async () => expect(await page.title()).toBe("slot.nc · xsmill"));

  await soft("EDIT");
  await sees("S9000 M3");
  await press("ArrowDown", "ArrowDown", "ArrowDown");
  await soft("ALTER");
  await sees("Alter>");
  await enter("g1 x[2*8] f30 (longer)");
  await soft("SAVE");
  await until(() =>
    expect(String(mill.card.get("programs/slot.nc"))).toBe(slot.replace("X10 F30", "X[2*8] F30 (LONGER)")),
  );

  await press("Alt+r");
  await soft("CHECK");
  await sees(/No errors[^]*0\.000 16\.000/);
  expect(motors()).toEqual(at(0, 0, 0));

  await click("2×");
  await press("Alt+r", "Alt+s");
  await until(() => expect(motors()[0]).toBeGreaterThan(at(0.1, 0, 0)[0]));
  await press("Alt+h");
  await sees(/^HOLD/);
  await click("50×");
  const [x, y, z] = await rests();
  expect([x < at(16, 0, 0)[0], y, z]).toEqual([true, ...at(0, 0, -2).slice(1)]);

  await press("Alt+j", "Z", ...Array(4).fill("Alt+."));
  await rests();
  await press("Y", "Alt+ArrowDown", "Alt+ArrowDown", "Alt+ArrowDown");
  await until(() => expect(motors()).toEqual([x, y - 3, z + 4].map((mm) => expect.closeTo(mm, 2))));
  await rests();

  const resumed = bench.trail.count;
  await press("Alt+s");
  await sees(/^READY/);
  const near = (point) => point.map((mm) => expect.closeTo(mm, 1));
  const way = [...bench.trail.since(resumed)].flatMap((_, i, all) => (i % 5 ? [] : [all.slice(i, i + 3)]));
  const corners = [[x, y - 3, z + 4], [x, y, z + 4], [x, y, z], at(16, 0, -2), at(16, -5, -2), at(16, -5, 3)];
  expect(way).toEqual(corners.map(near));
  expect([motors(), mill.mechanics.outputs.has("spindleOn")]).toEqual([at(16, -5, 3), false]);
});

chromiumTest("the door holds a job, and the emergency stop alarms until it is released, reset and homed", async () => {
  const { mill, motors, sees, press, click, home, rests } = await visit({ "a.nc": "S900 M3\nG1 X30 F1\nM2\n" });
  await click("START");
  await until(() => expect(motors()[0]).toBeGreaterThan(0));
  await click("Door open", "switch");
  await sees("The door is open");
  const [held] = await rests();
  await click("Door open", "switch");
  await click("START");
  await until(() => expect(motors()[0]).toBeGreaterThan(held));

  await press("Alt+x");
  await sees(/^ALARM[^]*Emergency stop/);
  expect(mill.mechanics.outputs.has("spindleOn")).toBe(false);
  const stopped = motors();
  await press("Alt+x", "Alt+z");
  await sees("still pressed");
  await click("Emergency stop", "switch");
  await click("RESET");
  await sees(/^NO HOME/);
  await click("RUN");
  await click("START");
  await sees("Home the machine first");
  expect(await rests()).toEqual(stopped);
  await click("JOG");
  await home();
  await sees(/^READY/);
});

chromiumTest("after a power cut the machine must be homed, and the job then goes on from its checkpoint", async () => {
  const program = "S900 M3\nG0 X0 Y0\nG1 Z-1 F600\nX10\nY10 F10\nX0 F600\nG0 Z5\nM2\n";
  const { bench, motors, sees, press, click, soft, home } = await visit({ "a.nc": program });
  await click("5×");
  await press("Alt+s");
  await until(() => expect(motors()[1]).toBeGreaterThan(0.5));
  await click("Power", "switch");
  await sees(/^$/);
  expect(motors()[1]).toBeLessThan(10);
  await click("Power", "switch");
  await sees(/^NO HOME/);
  await click("50×");
  await press("Alt+j");
  await home();

  await press("Alt+r");
  await soft("MIDWAY");
  await sees("line 5");
  await press("Enter");
  await sees(/^HOLD/);
  const resumed = bench.trail.count;
  await press("Alt+s");
  await until(() => expect(motors()).toEqual([0, 10, 5]));
  const cuts = [...bench.trail.since(resumed)].flatMap((_, i, all) =>
    i % 5 === 0 && all[i + 2] < 0 ? [all.slice(i, i + 2).map((mm) => Math.round(mm) + 0)] : [],
  );
  expect(cuts).toEqual([
    [10, 0],
    [10, 10],
    [0, 10],
  ]);
});

chromiumTest("a dropped program is selected and shown as text, and replaces another only when told to", async () => {
  const { page, mill, sees, press, click, soft } = await visit();
  const comment = "(<img src=x onerror=alert(1)>\x1b[2J)";
  const drop = (name, text) =>
    page.evaluate(
      ([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, text],
    );
  const says = (id, text) => until(async () => expect(await page.textContent(id)).toContain(text));
  await press("Alt+p");
  await sees("no programs");
  await drop("R&amp;D.nc", `${comment}\nG0 X1 <b>\nM2\n`);
  await says("#program", "R&amp;D.nc");
  await says("#note", "line 2");
  await soft("EDIT");
  await sees(/\(<img src=x onerror=alert\(1\)>.\[2J\)/);
  await drop("<i>.nc", "M2");
  await says("#toast", '"<i>.nc" cannot name a program');
  expect(await page.locator("img, #toast *, #note *, #lines *, #program *").count()).toBe(0);

  const stored = () => String(mill.flash.get("programs/R&amp;D.nc"));
  await drop("R&amp;D.nc", "G0 X2\nM2\n");
  await click("Keep it");
  await says("#toast", "as it was");
  expect(stored()).toContain(comment);
  await page.setInputFiles("#file", { name: "R&amp;D.nc", mimeType: "text/plain", buffer: Buffer.from("G0 X3\nM2\n") });
  await click("Replace it");
  await sees("G0 X3");
  expect(stored()).toBe("G0 X3\nM2\n");
});

chromiumTest("the page shows the firmware's pixels, forwards every key, and lets go on blur", async () => {
  const { page, mill, operator, motors, close, sees, press, rests } = await visit();
  expect(await page.textContent("#stage")).toContain("needs WebGL");
  const legends = await page
    .locator(".key")
    .evaluateAll((keys) => keys.map((key) => [key.ariaLabel, key.children.length]));
  expect(legends).toEqual(KEYS.map((name, key) => [name, name === SHIFTED_KEYS[key] ? 1 : 2]));

  await press("Alt+i");
  await sees("MDI");
  for (const text of ["gmt789xyz456ijr123fsp-0.,_;:<>%", 'noh ()#abc[]=uvkwq"edl+*/']) {
    await press("Alt+c");
    await page.keyboard.type(text);
    await sees(`> ${text.toUpperCase()}`);
  }
  await until(async () => {
    const shown = await page.locator("#screen").evaluate((canvas, width) => {
      const scale = canvas.width / width;
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return Array.from({ length: data.length / 4 / scale ** 2 }, (_, i) => {
        const at = 4 * scale * (Math.floor(i / width) * canvas.width + (i % width));
        return ((data[at] >> 3) << 11) | ((data[at + 1] >> 2) << 5) | (data[at + 2] >> 3);
      }).join();
    }, SCREEN_WIDTH);
    expect(shown === mill.pendant.pixels.join()).toBe(true);
  });

  await press("Escape", "Alt+j");
  await sees("Jog");
  const { x, y, width } = await page.locator("#wheel").boundingBox();
  await page.mouse.move(x + width / 2, y + 5);
  await page.mouse.down();
  await page.mouse.move(x + width - 5, y + width / 2, { steps: 5 });
  await page.mouse.up();
  await page.mouse.wheel(0, 100);
  await until(() => expect(mill.mechanics.handwheel).toBe(4 * (25 - 1)));
  const [from] = await rests();
  expect(from).toBeGreaterThan(0);

  await page.keyboard.down("Alt");
  await page.keyboard.down(".");
  await until(() => expect(motors()[0]).toBeGreaterThan(from + 0.5));
  await page.evaluate(() => dispatchEvent(new Event("blur")));
  await until(() => expect(operator.state).toBe("idle"));
  expect(motors()[0]).toBeLessThan(39);

  close();
  await page.getByRole("alert").waitFor();
});
