import { expect, test } from "vitest";
import { loadMachine } from "../../host/files/machine.ts";
import { VirtualMill } from "../../host/virtual/mill.ts";
import { Operator } from "../../host/virtual/operator.ts";

/** Short lines, arcs, compensation, a cycle, a call and messages, written out so many times. */
function program(laps) {
  const chords = Array.from({ length: 40 }, (_, i) => `X${(0.1 * i).toFixed(3)} Y${Math.sin(i / 9).toFixed(3)}`);
  const lap = [
    ...["G1 X0 Y0 Z0 F4000", ...chords, "G1 X4 Y0", "G2 X6 I1", "G41.1 D1 G1 X8", "Y2", "X10", "G40 X12"],
    ...["G83 X11 Z-1 R0.2 Q0.6", "G80 M8", "o1 call [0.2]", "(MSG, a lap)", "M9"],
  ];
  return ["o1 sub", "G0 Z#1", "o1 endsub", ...Array(laps).fill(lap).flat(), "M2", ""].join("\n");
}

function peakBytes(laps) {
  const mill = new VirtualMill(loadMachine().data, { measureHeap: true });
  const operator = new Operator(mill);
  mill.flash.put("programs/part.nc", program(laps));
  mill.powerOn();
  operator.request({ do: "trust" });
  operator.request({ do: "run", program: "part.nc" });
  operator.settle(600_000);
  const { peakHeapBytes } = mill;
  expect(operator.status()).toMatchObject({ state: "idle", counters: { parts: 1 } });
  return peakHeapBytes;
}

test("the working heap is under 128 KB, and the same for a file ten times as long", () => {
  // The peak is where a checkpoint meets the hungriest block, which takes some laps to come about.
  const [short, long] = [peakBytes(20), peakBytes(200)];
  expect(long).toBeLessThan(128 * 1024);
  // Only the digits of counts and times, in a checkpoint on its way to the card, may differ.
  expect(Math.abs(long - short), `${short} and ${long} bytes`).toBeLessThan(256);
}, 240_000);
