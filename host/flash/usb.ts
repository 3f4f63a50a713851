// Finds the serial ports of this computer, and knows the USB chips that ESP32 boards carry.
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

export interface SerialDevice {
  readonly path: string;
  /** Vendor and product as `lsusb` prints them: "10c4:ea60". */
  readonly usbId?: string;
  readonly maker?: string;
}

const BOARD_CHIPS: Readonly<Record<string, string>> = {
  "303a:1001": "Espressif USB serial",
  "10c4:ea60": "CP210x",
  "1a86:7522": "CH340K",
  "1a86:7523": "CH340",
  "1a86:55d3": "CH343",
  "1a86:55d4": "CH9102",
  "0403:6010": "FT2232",
  "0403:6015": "FT231X",
};

/** The USB chip's name, if ESP32 boards use it. So do other devices: this is a hint, never a reason to pick a port. */
export function boardChip(device: SerialDevice): string | undefined {
  return BOARD_CHIPS[device.usbId ?? ""];
}

export async function listDevices(): Promise<SerialDevice[]> {
  // On Linux serialport needs udevadm, which small systems lack, and lists dozens of ports that are not fitted.
  if (process.platform === "linux") return linuxDevices("/sys/class/tty");
  const { SerialPort } = await import("serialport");
  return (await SerialPort.list()).map(({ path, vendorId, productId, manufacturer }) => ({
    path,
    usbId: vendorId && productId ? `${vendorId}:${productId}`.toLowerCase() : undefined,
    maker: manufacturer,
  }));
}

/** The device behind a port's name, which may be a link such as /dev/serial/by-id/…. */
export async function deviceAt(name: string): Promise<SerialDevice | undefined> {
  const path = orNothing(() => realpathSync(name)) ?? name;
  return (await listDevices()).find(
    (device) => device.path.replace("/dev/tty.", "/dev/cu.") === path || device.path === path,
  );
}

export function linuxDevices(ttyClass: string): SerialDevice[] {
  const attribute = (...path: string[]): string | undefined =>
    orNothing(() => readFileSync(join(...path), "utf8").trim());
  return (orNothing(() => readdirSync(ttyClass)) ?? []).flatMap((name) => {
    const hardware = orNothing(() => realpathSync(join(ttyClass, name, "device")));
    // Type 0 is a UART that the kernel reserved and did not find.
    if (!hardware || attribute(ttyClass, name, "type") === "0") return [];
    const path = `/dev/${name}`;
    const usb = [dirname(hardware), dirname(dirname(hardware))].find((folder) => attribute(folder, "idVendor"));
    if (!usb) return [{ path }];
    const usbId = `${attribute(usb, "idVendor")}:${attribute(usb, "idProduct")}`;
    return [{ path, usbId, maker: attribute(usb, "manufacturer") }];
  });
}

function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
