import fc from "fast-check";
import { expect, test } from "vitest";
import { Bench } from "./bench.ts";

const ALIVE = { grbl: ["\x18", /Grbl 1.1h/], fadal: ["\x05", /ENTER NEXT/], haas: ["\rQ102\r", /MODEL/] };

test.each([["grbl"], ["fadal"], ["haas"], ["haas", "xmodem"], ["usb"]])(
  "seeded noise into %s %s moves nothing, deletes nothing and hangs nothing",
  async (name, handshake) => {
    const serial = { protocol: name === "usb" ? "grbl" : name, baud: 921_600, format: "8N1", handshake };
    const bench = new Bench({ serial }, { usb: name === "usb" });
    await bench.client.put("programs/O1.nc", Buffer.from("O1\nG0 X5.\n"));
    for (const bytes of fc.sample(fc.uint8Array({ minLength: 2000, maxLength: 2000 }), {
      seed: 8,
      numRuns: 40,
      unbiased: true,
    })) {
      if (handshake) for (const action of ["cancel", "receive"]) bench.send("serial", { action });
      bench.cable.write(bytes);
      bench.mill.advance(200);
    }
    bench.mill.advance(handshake ? 130_000 : 12_000);
    if (ALIVE[name]) bench.ask(...ALIVE[name]);
    expect((await bench.client.get("programs/O1.nc")).toString()).toBe("O1\nG0 X5.\n");
    expect([0, 1, 2].flatMap((motor) => bench.mechanics.extent(motor))).toEqual([0, 0, 0, 0, 0, 0]);
  },
);
