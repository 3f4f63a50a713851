// xsmill ports: lists the serial ports, and marks those that look like a board.
import type { Command } from "commander";
import { printable } from "../../firmware/machine/problem.ts";
import { boardChip, listDevices, type SerialDevice } from "../flash/usb.ts";

export const NO_BOARD_HINT =
  "Plug the board in with a cable that carries data: many only charge. Windows may need the driver for its CH340 or CP210x.";

export function addPorts(xsmill: Command): void {
  xsmill
    .command("ports")
    .summary("list the serial ports")
    .description("List the serial ports, and mark those that look like an ESP32 board.")
    .option("--json", "print an array of { path, usbId, maker, likelyBoard }")
    .addHelpText(
      "after",
      `
No port is opened. The mark goes by the USB chip, which other devices use too: to be
sure, unplug the board and see which port goes away.

Example:
  xsmill ports`,
    )
    .action(async ({ json }: { json?: boolean }) => {
      const devices = await listDevices();
      if (json) {
        console.log(JSON.stringify(devices.map((device) => ({ ...device, likelyBoard: !!boardChip(device) }))));
        return;
      }
      for (const line of describePorts(devices)) console.log(line);
      if (!devices.some(boardChip)) console.error(`No port looks like a board. ${NO_BOARD_HINT}`);
    });
}

/** One line a port, with likely boards first. */
export function describePorts(devices: readonly SerialDevice[]): string[] {
  const width = Math.max(...devices.map(({ path }) => path.length));
  return devices
    .toSorted((a, b) => +!boardChip(a) - +!boardChip(b) || a.path.localeCompare(b.path, "en", { numeric: true }))
    .map((device) => {
      const chip = boardChip(device);
      const columns = [
        device.path.padEnd(width),
        device.usbId,
        printable(device.maker ?? ""),
        chip && `likely a board (${chip})`,
      ];
      return columns.filter(Boolean).join("  ").trimEnd();
    });
}
