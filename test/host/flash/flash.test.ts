import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addFlash } from "../../../host/cli/flash.ts";
import { Board } from "./board.ts";
import { plugIn, scratchFolder, socatTest } from "./cable.ts";
import { command } from "./command.ts";
import { APP_AT, image, layout, machineFile, STORAGE_AT, table, writeBuild } from "./firmware.ts";
import { serve } from "./service.ts";

async function bench(model, { builtFor = model, flashBytes = 0x400000, changes = {} } = {}) {
  const folder = scratchFolder();
  const files = writeBuild(join(folder, builtFor), builtFor, changes);
  const board = new Board(model, flashBytes);
  const cable = await plugIn(board);
  const flash = (...args) => command(addFlash, "--port", cable.path, "--firmware", folder, ...args);
  return { board, cable, files, folder, flash };
}

/** Makes it a board that has been in use, and returns a check that its stores are as they were. */
function withPrograms(board, rows = layout()) {
  table(rows).copy(board.flash, 0x8000);
  board.flash.fill("offsets", 0x9000, 0xf000).fill("G1 X1\n", STORAGE_AT);
  const before = Buffer.from(board.flash);
  const same = (from, to) => board.flash.subarray(from, to).equals(before.subarray(from, to));
  return { storesKept: () => same(0x8000, APP_AT) && same(STORAGE_AT), untouched: () => same(0) };
}

const holds = (board, address, bytes) => board.flash.subarray(address, address + bytes.length).equals(bytes);

for (const [chip, title, bootloaderAt] of [
  ["esp32", "ESP32", 0x1000],
  ["esp32s3", "ESP32-S3", 0],
])
  describe(title, () => {
    socatTest("a blank board gets each image at its address", async () => {
      const { board, files, flash } = await bench(chip);
      const { status, stderr } = await flash();
      expect(stderr).toContain(`Found an ${title} with 4096 KB of flash.`);
      expect(stderr).toContain("Wrote and verified the firmware (40 KB).");
      expect(status).toBe(0);
      expect(holds(board, bootloaderAt, files["bootloader.bin"])).toBe(true);
      expect(holds(board, 0x8000, files["partition-table.bin"])).toBe(true);
      expect(holds(board, APP_AT, files["xs_esp32.bin"])).toBe(true);
      expect(board.baudRate).toBe(460800);
    });

    socatTest("an encrypted chip is refused, even with --erase", async () => {
      const { board, flash } = await bench(chip);
      board.encrypted = true;
      const { untouched } = withPrograms(board);
      expect(await flash("--erase")).toMatchObject({ status: 1, stderr: expect.stringContaining("flash encryption") });
      expect(untouched()).toBe(true);
    });
  });

socatTest("an update keeps programs, offsets and settings, and does not rewrite the table", async () => {
  const { board, files, flash } = await bench("esp32s3");
  const { storesKept } = withPrograms(board);
  const written = new Set();
  board.beforeWrite = (address) => written.add(address);
  expect((await flash("--baud", "115200")).status).toBe(0);
  expect(holds(board, APP_AT, files["xs_esp32.bin"])).toBe(true);
  expect(storesKept()).toBe(true);
  expect([...written]).toEqual([0, APP_AT]);
});

socatTest("a table that would move the storage is refused, until --erase", async () => {
  const { board, files, flash } = await bench("esp32s3");
  const { untouched } = withPrograms(board, layout(0x180000));
  const { status, stderr } = await flash();
  expect(stderr).toContain(`would move the board's storage "storage" from 0x180000 to 0x200000`);
  expect(stderr).toContain("add --erase");
  expect([status, untouched()]).toEqual([1, true]);

  expect((await flash("--erase")).status).toBe(0);
  expect(board.flash[STORAGE_AT]).toBe(0xff);
  expect(holds(board, 0x8000, files["partition-table.bin"])).toBe(true);
});

socatTest("a board whose table cannot be read is refused", async () => {
  const { board, flash } = await bench("esp32s3");
  withPrograms(board);
  board.flash[0x8005] ^= 1;
  expect(await flash()).toMatchObject({ status: 1, stderr: expect.stringContaining("partition table cannot be read") });
});

for (const [model, options, words] of [
  [
    "esp32",
    { builtFor: "esp32s3" },
    "has an ESP32, and the firmware was built for the ESP32-S3. Run `xsmill build --chip esp32`",
  ],
  ["esp32c3", { builtFor: "esp32" }, "has an ESP32-C3. xsmill runs on the ESP32 and the ESP32-S3."],
  ["esp32s3", { flashBytes: 0x200000 }, "needs 4096 KB of flash"],
])
  socatTest(`the wrong board is left as it was: ${words}`, async () => {
    const { board, flash } = await bench(model, options);
    expect(await flash("--erase")).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
    expect([board.erases, board.flash.every((byte) => byte === 0xff)]).toEqual([0, true]);
  });

socatTest("with builds for both chips, the board's is taken", async () => {
  const { board, folder, flash } = await bench("esp32s3", { builtFor: "esp32" });
  const files = writeBuild(join(folder, "esp32s3"), "esp32s3");
  expect((await flash()).status).toBe(0);
  expect(holds(board, APP_AT, files["xs_esp32.bin"])).toBe(true);
});

socatTest("a pulled cable is named, loses no program, and a second try mends it", async () => {
  const { board, cable, files, folder, flash } = await bench("esp32");
  const { storesKept } = withPrograms(board);
  board.beforeWrite = (address, block) => address === APP_AT && block === 1 && (cable.pull(), "silent");
  const { status, stderr } = await flash();
  expect(stderr).toContain("the cable came out");
  expect(stderr).toContain("Programs, offsets and settings are untouched");
  expect([status, storesKept(), holds(board, APP_AT, files["xs_esp32.bin"])]).toEqual([1, true, false]);

  board.beforeWrite = undefined;
  const again = await command(addFlash, "--port", (await plugIn(board)).path, "--firmware", folder);
  expect([again.status, storesKept(), holds(board, APP_AT, files["xs_esp32.bin"])]).toEqual([0, true, true]);
});

socatTest("a cell that does not take its byte fails verification", async () => {
  const { board, flash } = await bench("esp32s3");
  board.wornAt = APP_AT + 20;
  const { status, stdout, stderr } = await flash();
  expect(stderr).toContain("Verification failed: the flash does not hold the firmware");
  expect([status, stdout]).toEqual([1, ""]);
});

socatTest("a port with no ESP32 behind it says how to enter the loader", async () => {
  const { board, flash } = await bench("esp32");
  board.receive = () => {};
  expect(await flash()).toMatchObject({ status: 1, stderr: expect.stringContaining("hold BOOT") });
});

describe("the machine file", () => {
  socatTest("follows the firmware, with its preset filled in, and the board restarts on it", async () => {
    const { board, files, folder, flash } = await bench("esp32s3");
    const firmware = serve(board, "esp32s3");
    const { status, stdout } = await flash("--machine", machineFile(folder, "esp32s3"));
    expect([status, stdout]).toEqual([0, expect.stringContaining("The board has started with")]);
    expect(holds(board, APP_AT, files["xs_esp32.bin"])).toBe(true);
    expect(firmware).toMatchObject({
      restarts: 1,
      stored: { wiring: { chip: "esp32s3" }, axes: { Z: { stepsPerUnit: 800 } } },
    });
  });

  socatTest("goes alone with --machine-only, which needs no build", async () => {
    const { board, folder, flash } = await bench("esp32");
    const firmware = serve(board, "esp32");
    const result = await flash(
      "--firmware",
      scratchFolder(),
      "--machine",
      machineFile(folder, "esp32"),
      "--machine-only",
    );
    expect([result.status, firmware.restarts, board.stub]).toEqual([0, 1, false]);
  });

  socatTest("that the board will not start on is reported in the board's words", async () => {
    const { board, folder, flash } = await bench("esp32");
    serve(board, "esp32");
    const { status, stderr } = await flash("--machine", machineFile(folder, "esp32s3"), "--machine-only");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/keeps its outputs off[^]*the board has an esp32\b/)]);
  });

  socatTest("that is damaged on the way is not stored", async () => {
    const { board, folder, flash } = await bench("esp32");
    const firmware = Object.assign(serve(board, "esp32"), { garbles: true });
    const { status, stderr } = await flash("--machine", machineFile(folder, "esp32"), "--machine-only");
    expect([status, stderr, firmware.restarts]).toEqual([1, expect.stringContaining("did not store"), 0]);
  });

  socatTest("for the other chip stops the flash before its first write", async () => {
    const { board, folder, flash } = await bench("esp32");
    const { untouched } = withPrograms(board);
    const { status, stderr } = await flash("--machine", machineFile(folder, "esp32s3"));
    expect([status, stderr, untouched()]).toEqual([2, expect.stringContaining("the board has an esp32"), true]);
  });

  test("with a pin used twice is refused before the port is opened", async () => {
    const folder = scratchFolder();
    const file = machineFile(folder, "esp32", "wiring: { flood: gpio4, mist: gpio4 }\n");
    const result = await command(addFlash, "--port", join(folder, "no port"), "--machine", file);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/esp32\.yaml:3:\d+: .*gpio4/) });
  });
});

socatTest("a machine in the middle of a job is not reset", async () => {
  const { board, flash } = await bench("esp32");
  serve(board, "esp32").state = "running";
  expect(await flash()).toMatchObject({ status: 1, stderr: expect.stringContaining("is not idle (running)") });
  expect(board.stub).toBe(false);
});

test.each([
  [{ "xs_esp32.bin": Buffer.from("G0 X1\n".repeat(9)) }, "xs_esp32.bin is not an ESP32 image"],
  [{ "xs_esp32.bin": image("esp32", 40_000).subarray(0, 30_000) }, "xs_esp32.bin is cut short"],
  [{ "xs_esp32.bin": image("esp32c3", 4000) }, "is for a chip that xsmill does not run on"],
  [{ "xs_esp32.bin": image("esp32", 0x100010) }, "takes 1025 KB, and its partition has 1024 KB"],
  [{ "bootloader.bin": image("esp32s3", 4000) }, "bootloader.bin is not for the ESP32"],
  [{ "bootloader.bin": image("esp32", 0x7010) }, "would overwrite the partition table"],
  [{ "partition-table.bin": table([]) }, "is not a partition table"],
])("unfit images are refused before the port is opened (%#)", async (changes, words) => {
  const folder = scratchFolder();
  writeBuild(folder, "esp32", changes);
  const result = await command(addFlash, "--port", join(folder, "no port"), "--firmware", folder);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});

test("without a build, flash says to build", async () => {
  const folder = scratchFolder();
  const result = await command(addFlash, "--port", join(folder, "no port"), "--firmware", folder);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("Run `xsmill build` first") });
});
