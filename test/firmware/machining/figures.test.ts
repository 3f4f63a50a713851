// What pockets and engraving have in common: the frame, and XS's small heap and stack.
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { engrave } from "../../../firmware/machining/engraving.ts";
import { generalPocket } from "../../../firmware/machining/general-pocket.ts";
import { readOutline } from "../../../firmware/machining/outline.ts";
import { rectangularPocket, roundPocket } from "../../../firmware/machining/pockets.ts";
import { mirror, rotation, scaling } from "../../../firmware/machining/transform.ts";
import { TOP } from "../../../firmware/program/reader.ts";
import { VirtualMill } from "../../../host/virtual/mill.ts";
import { describePath } from "../../support/path.ts";
import { circle, judgePocket, rectangle } from "../../support/sweep.ts";
import { runTask } from "../../support/task.ts";

const ZERO = [0, 0, 0, 0, 0, 0];
const TOOL = { toolRadiusMm: 3, stepMm: 5, direction: 1 };
const LEVELS = { side: "left", r: 1, bottom: -1, depthStepMm: 2, stepAlong: "Y", stockMm: 0.5 };
const outlineOf = (moves) => `${moves.join("\n")}\no<outline> endsub\n`;

/** Doubled, mirrored in X, and then turned by a quarter: (x, y) goes to (-2y, -2x). */
function transformed(figure, files) {
  const code = (cnc) => {
    cnc.frame.transform([scaling([2, 2, 1], ZERO), mirror(1, ZERO), rotation("XY", 90, ZERO)], cnc.position);
    return figure(cnc);
  };
  const { error, moves } = runTask(code, ["G1 Z-1 F100", "M100"], { files });
  expect(error).toBeUndefined();
  return moves;
}
const faults = (moves, wall) => judgePocket(moves, { walls: [wall], toolRadius: 3, top: 0, floor: -1 });

test("the frame scales, mirrors and turns a pocket, and leaves the tool's size alone", () => {
  const round = transformed((cnc) => roundPocket(cnc, { ...TOOL, radiusMm: 6 }));
  expect(faults(round, circle(0, 0, 12))).toEqual([]);
  expect(describePath(round).at(-2)).toBe("cw about X0 Y0");
  const square = transformed((cnc) => rectangularPocket(cnc, { ...TOOL, widthMm: 20, heightMm: 8 }));
  expect(faults(square, rectangle(-8, -20, 8, 20))).toEqual([]);
});

test("and an outline, whose side is the programmed one", () => {
  function* figure(cnc) {
    const call = () => cnc.flow.call(cnc.flow.open("outline"), TOP, { label: "o<outline>" });
    yield* generalPocket(cnc, yield* readOutline(cnc, cnc.position, call), { ...TOOL, ...LEVELS });
  }
  const moves = transformed(figure, { outline: outlineOf(["Y4", "X-5", "Y-6", "X10", "Y4", "X0"]) });
  expect(faults(moves, rectangle(-8, -20, 12, 10))).toEqual([]);
});

test("and text", () => {
  const text = { text: "L", heightMm: 20, angleDegrees: 0, depth: -1, clear: 1 };
  expect(describePath(transformed((cnc) => engrave(cnc, text))).slice(2, -1)).toEqual([
    "rapid X-40",
    "feed Z-1",
    "feed X0",
    "feed Y-18",
  ]);
});

/** Runs `figure`, the body of a generator, on XS. The heap is measured every few steps, in turns that the watchdog times. */
function onXs(figure, outline = []) {
  const contents = `
    import { engrave } from "./engraving.ts";
    import { generalPocket } from "./general-pocket.ts";
    import { readOutline } from "./outline.ts";
    import { TOP } from "../program/reader.ts";
    import { encodeUtf8 } from "../program/text.ts";
    import { OfflineRun } from "../trace/offline.ts";
    import { taskJob } from "../../test/support/task.ts";
    export default function main(board) {
      const files = { outline: ${JSON.stringify(outlineOf(outline))} };
      let moves = 0;
      const job = taskJob(function* (cnc) { ${figure} }, ["G1 Z-1 F100", "M100"], { files });
      const run = new OfflineRun(job, { move: () => moves++, act() {} });
      let busy = true;
      board.every(1, () => {
        if (busy && !(busy = run.run(4))) board.console.write(encodeUtf8(String(moves)));
        board.nowMs();
      });
    }`;
  const resolveDir = new URL("../../../firmware/machining", import.meta.url).pathname;
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir }, bundle: true, format: "esm", write: false });
  const mill = new VirtualMill({}, { firmware: outputFiles[0].text, measureHeap: true });
  mill.powerOn();
  let said = "";
  mill.advanceUntil(() => (said += mill.console.read().toString()) !== "", 60_000);
  return { moves: Number(said), bytes: mill.peakHeapBytes };
}

test("on XS, text takes under 8 KB more heap than a plain move, and an outline of 40 moves under 24 KB", () => {
  const star = Array.from({ length: 41 }, (_, index) => {
    const [angle, radius] = [(index * Math.PI) / 20, index % 2 ? 60 : 52];
    return `X${(radius * Math.cos(angle)).toFixed(3)} Y${(radius * Math.sin(angle)).toFixed(3)}`;
  });
  const plain = onXs("", star);
  const text = onXs(
    `yield* engrave(cnc, { text: "B8&@g", heightMm: 9, angleDegrees: 5, depth: -1, clear: 1, stencil: true });`,
    star,
  );
  const pocket = onXs(
    `const call = () => cnc.flow.call(cnc.flow.open("outline"), TOP, { label: "o<outline>" });
    yield* generalPocket(cnc, yield* readOutline(cnc, cnc.position, call), ${JSON.stringify({ ...TOOL, ...LEVELS })});`,
    star,
  );
  expect([text.moves > 40, pocket.moves > 160]).toEqual([true, true]);
  expect(text.bytes - plain.bytes).toBeLessThan(8 * 1024);
  expect(pocket.bytes - plain.bytes).toBeLessThan(24 * 1024);
}, 60_000);
