import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { describePorts } from "../../../host/cli/ports.ts";
import { withLoader } from "../../../host/flash/loader.ts";
import { parseTable, storageLoss } from "../../../host/flash/partitions.ts";
import { Progress } from "../../../host/flash/progress.ts";
import { linuxDevices } from "../../../host/flash/usb.ts";
import { Port } from "../../../host/link/port.ts";
import { Board } from "./board.ts";
import { scratchFolder } from "./cable.ts";
import { layout, STORAGE_AT, table } from "./firmware.ts";

test.each([
  [layout(), undefined],
  [layout().filter(([label]) => label !== "phy_init"), undefined],
  [layout(STORAGE_AT, 0x100000), `resize the board's storage "storage" from 2048 KB to 1024 KB`],
  [layout(STORAGE_AT, 0x300000), `resize the board's storage "storage" from 2048 KB to 3072 KB`],
  [layout().slice(1), `remove the board's storage "nvs" (24 KB at 0x9000)`],
])("a new table must keep every store as it is (%#)", (rows, loss) => {
  expect(storageLoss(parseTable(table(layout())), parseTable(table(rows)))).toBe(loss);
});

// A pseudo-terminal has no modem lines, so this board sits directly behind a Port.
test("the chip is reset into its loader, and afterwards into its firmware", async () => {
  const board = new Board("esp32s3");
  const stream = new PassThrough();
  const starts = [];
  let inReset = false;
  const port = new Port("board", stream, async () => {}, {
    setBaudRate: async () => {},
    // The usual two transistors: RTS alone holds the chip in reset, and DTR alone pulls its boot pin low.
    async setLines({ dtr, rts }) {
      if (inReset && !rts) starts.push(dtr ? "loader" : "firmware");
      inReset = rts && !dtr;
    },
  });
  port.write = (bytes) => board.receive(bytes);
  board.send = (bytes) => stream.write(bytes);
  expect(await withLoader(port, 115200, async ({ chip }) => chip)).toBe("esp32s3");
  expect(starts).toEqual(["loader", "firmware"]);
});

test("a terminal gets a bar that the next line replaces", () => {
  let shown = "";
  const progress = new Progress({ isTTY: true, write: (text) => !!(shown += text) });
  progress.advance("Writing", 0.5);
  progress.say("Done.");
  expect(shown).toBe(`\r\x1b[KWriting [${"#".repeat(15)}${"-".repeat(15)}] 50 %\r\x1b[KDone.\n`);
});

test("ports lists what Linux has fitted, with likely boards first", () => {
  const sys = scratchFolder();
  const write = (folder, files) => {
    mkdirSync(join(sys, folder), { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(sys, folder, name), `${text}\n`);
  };
  const tty = (name, device, files = {}) => {
    write(`tty/${name}`, files);
    write(device, {});
    symlinkSync(join(sys, device), join(sys, "tty", name, "device"), "junction");
  };
  write("tty/tty1", {});
  write("usb/1-1", { idVendor: "10c4", idProduct: "ea60", manufacturer: "Silicon Labs" });
  write("usb/1-2", { idVendor: "2341", idProduct: "0043", manufacturer: "Red\x1b[31m" });
  tty("ttyS0", "pnp/00", { type: 4 });
  tty("ttyS1", "platform/8250", { type: 0 });
  tty("ttyUSB0", "usb/1-1/interface/ttyUSB0");
  tty("ttyACM0", "usb/1-2/interface");
  const lines = describePorts(linuxDevices(join(sys, "tty")));
  expect(lines).toEqual([
    "/dev/ttyUSB0  10c4:ea60  Silicon Labs  likely a board (CP210x)",
    expect.stringContaining("/dev/ttyACM0  2341:0043  Red"),
    "/dev/ttyS0",
  ]);
  expect(lines[1]).not.toContain("\x1b");
});
