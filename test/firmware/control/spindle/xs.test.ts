// The spindle on XS, driving the virtual mill's motor through a simulated drive.
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { VirtualDrive } from "../../../../host/virtual/drive.ts";
import { VirtualMill } from "../../../../host/virtual/mill.ts";

test("a Huanyang spindle comes up to speed, and its silence is reported", () => {
  const data = { spindle: { kind: "huanyang", spinUp: 1, encoderCounts: 4096 } };
  const contents = `
    import { encodeUtf8 } from "../../program/text.ts";
    import { createSpindle } from "./create.ts";
    export default function main(board) {
      const machine = ${JSON.stringify(new VirtualMill(data).machine)};
      const spindle = createSpindle(machine, board.open(machine));
      spindle.run(-1, 12000);
      let said = "";
      board.every(10, () => {
        spindle.poll(board.nowMs());
        const news = spindle.fault ?? (spindle.ready ? "ready" : said);
        if (news !== said) board.console.write(encodeUtf8((said = news)));
      });
    }`;
  const resolveDir = new URL("../../../../firmware/control/spindle", import.meta.url).pathname;
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir }, bundle: true, format: "esm", write: false });
  const mill = new VirtualMill(data, { firmware: outputFiles[0].text });
  const drive = new VirtualDrive(mill.machine, mill.modbus, mill.mechanics.spindle);
  mill.powerOn();
  mill.advance(1000);
  expect([mill.console.read().toString(), mill.mechanics.spindle.rpm]).toEqual(["ready", -12000]);
  drive.silent = true;
  mill.advance(700);
  expect(mill.console.read().toString()).toMatch(/does not answer/);
});
