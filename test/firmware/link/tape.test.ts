import { describe, expect, test } from "vitest";
import { toEia } from "../../../firmware/link/tape/code.ts";
import { ShopLink } from "../../../host/link/shop.ts";
import { Bench } from "./bench.ts";

const PROMPT = "ENTER NEXT COMMAND\r\n";
const SEVEN = "%\rN1O7\rN2G0X1.5\rN3M2\r%\r";
const TWENTY = Array.from({ length: 20 }, (_, i) => `N${i + 1}G1X1.Y2.F30.`);
const crlf = (text) => text.replaceAll("\r", "\r\n");
const feed = (count) => Array.from({ length: count }, (_, i) => `G1X${((i + 1) / 50).toFixed(2)}F600.\r`).join("");
const fadal = (options) => new Bench({ dialect: "fadal2", serial: { baud: 38_400 } }, options);
const haas = (file, options) =>
  new Bench({ dialect: "haas", ...file, serial: { baud: 115_200, ...file?.serial } }, options);

describe("Fadal", () => {
  test.each([false, true])("TA, VT and PU, with the reference's checksums (XS: %s)", (xs) => {
    const bench = fadal({ xs });
    bench.exchange("TA,1\r", "TA,1\r\n\x11");
    bench.exchange(`title\r${SEVEN}1139\r`, `TAPE IS GOOD\r\n${PROMPT}`);
    bench.exchange("\x11", crlf(`\x12${SEVEN}1139\r`));
    bench.exchange(`VT,1\r%\r${TWENTY.join("\r")}\r%\r7571\r`, `VT,1\r\n\x11TAPE IS GOOD\r\n${PROMPT}`);
    bench.ask(`\x12${SEVEN.replace("1.5", "2.5")}1139\r`, /CHECKSUM ERROR[^]*COMMAND/);
    bench.exchange("\x05", PROMPT);
    expect(bench.stored("O7.nc")).toBe("N1O7\nN2G0X1.5\nN3M2\n");
    bench.exchange(`\x12%\r${TWENTY.join("\n")}\r%\r`, `\x11TAPE INPUT TERMINATED\r\n${PROMPT}`);
    bench.exchange("PU,2,,1\r", "PU,2,,1\r\n\0");
    bench.exchange("\x11", `${TWENTY.slice(0, 10).join("\n")}\n`);
    bench.exchange("\x12", `${TWENTY.slice(10).join("\n")}\n`);
    bench.exchange("\x11", "%\n7571\n");
  });

  test("the command line, offsets, bad words and CD", () => {
    const bench = fadal();
    bench.ask("ZZ\r", /MU[^]*COMMAND\r\n/);
    bench.exchange("XX@TO,4,.25,-6.13_2\r", `XX@TO,4,.25,-6.13_2\r\n${PROMPT}`);
    bench.ask("TA,1\r%\rO2\rG0XX1\rTO,5,1,1\r%\r", /NOTE ERROR THEN HIT MANUAL\r\nENTER NEXT COMMAND\r\n/);
    bench.ask("\x05TA,1,2\r%\rO2\rG0XX1\rM2\rFO,3,1,,-2\r%\r", /1 ERROR\(S\) READING TAPE[^]*COMMAND\r\n/);
    bench.exchange("CD,,1,1\r", "CD,,1,1\r\nENTER NEXT COMMAND\r");
    bench.ask("PU\r", /^.%\rO2\rM2\rTO,4,0.2500,-6.1200\rFO,3,1.0000,0.0000,-2.0000,0.0000,0.0000\r%\r\d+\r/);
    bench.exchange("BYE\rCD,8\r", `CD,8\r\n${PROMPT}`);
    expect(bench.mill.serial.settings.baud).toBe(9600);
  });

  test("EIA, both ways, through a UART that stands at 7E1", () => {
    const bench = fadal();
    const tape = toEia(`${SEVEN}1139\r`.replaceAll("\r", "\n"));
    expect(tape.slice(0, 7)).toBe("\x0b\x80\x45\x01\x46\x07\x80");
    bench.exchange("\x12", "\x11");
    bench.cable.pc.format = "8N1";
    // GOOD, with its parity bits.
    bench.ask(tape, /G\xcf\xcfD/);
    bench.cable.pc.format = "7E1";
    bench.ask("PU,2,1\r", /PU,2,1\r\n/, 0);
    bench.cable.pc.format = "8N1";
    bench.exchange("", `\x12${tape}`);
  });

  test("DNC waits for start, holds the sender back, and goes on when data returns", () => {
    const bench = fadal({ pc: { handshake: "xonxoff" } });
    bench.ask(`DNC\r${feed(600)}G1X1`, /DNC MODE/);
    bench.mill.advance(3000);
    expect([bench.at[0], bench.cable.toBoard.waiting.length > 0]).toEqual([0, true]);
    bench.send("start");
    bench.mill.advance(6000);
    expect([bench.at[0], bench.state]).toEqual([12, "running"]);
    bench.ask("3.\r", /^$/);
    bench.mill.advance(1000);
    bench.cable.toBoard.noise = (byte) => (byte === 0x34 ? 0x35 : byte);
    bench.ask("X14.\r", /RS-232 ERROR DURING DNC/);
    expect([bench.at[0], bench.state]).toEqual([13, "alarm"]);
  });

  test("SPRINT and SINPUT", () => {
    const bench = fadal();
    bench.begin("N1O1", 'N2#SPRINT "GO"', "N3#SINPUT V1", "N4#R1=V1", "N5G90G0X+R1", "N6M0");
    bench.exchange("", "GO\r\n");
    bench.write("2.5\r");
    bench.until(() => bench.at[0] === 2.5);
  });

  test("--control fadal sends, receives and drip-feeds", async () => {
    const bench = fadal();
    const link = new ShopLink(bench.channel, "fadal");
    await link.send(Buffer.from("O9\nG0X1.\nM2\n"));
    expect(await link.receive(9)).toBe("%\nO9\nG0X1.\nM2\n%\n");
    await expect(link.receive(8)).rejects.toThrow("no program O8");
    await link.dnc(Buffer.from("O1\n(NOTE)\nG90G0X3.\nM0\n"));
    bench.do("start");
    expect(bench.at[0]).toBe(3);
  });
});

test("--control fadal --xmodem drip-feeds from a port at 8N1", async () => {
  const bench = fadal({ pc: { format: "8N1" } });
  await new ShopLink(bench.channel, "fadal").dnc(Buffer.from("G90G0X3.\nM0\n"), true);
  bench.do("start");
  expect(bench.at[0]).toBe(3);
});

test("DNC may ignore blocks, or start at one with the earlier modes", () => {
  const bench = fadal();
  bench.ask("DNC,3,,,2\rN1G91\rN2G1F600.\rN3X2.Y0Z0\rN4X4.\rM0\r", /DNC MODE/, 100);
  bench.do("start");
  expect(bench.at[0]).toBe(4);
});

describe("Haas", () => {
  const framed = (text) => `\x02${text}\x17\r\n>`;

  test.each([false, true])("Q and E (XS: %s)", (xs) => {
    const bench = haas({ settings: { 26: 1234 } }, { xs });
    bench.exchange("E510 1.25\r\n", ">");
    for (const reply of [
      "Q100 SERIAL NUMBER, 1234",
      "Q101 SOFTWARE, VER XSMILL 1",
      "Q102 MODEL, XSMILL",
      "Q104 MODE, (MEM)",
      "Q200 TOOL CHANGES, 0",
      "Q201 USING TOOL, 0",
      "Q300 P.O. TIME, 00000:00:00",
      "Q301 C.S. TIME, 00000:00:00",
      "Q303 LAST CYCLE, 000:00:00",
      "Q304 PREV CYCLE, 000:00:00",
      "Q402 M30 #1, 0",
      "Q403 M30 #2, 0",
      "Q500 PROGRAM, O00000, IDLE, PARTS, 0",
      "Q999 UNKNOWN",
    ])
      bench.exchange(`${reply.slice(0, 4)}\r`, framed(reply.slice(5)));
    bench.exchange(
      "Q600 510\nE5021 1\nQ600 3032\n",
      framed("MACRO, 510, 1.250000") + framed("UNKNOWN") + framed("MACRO, 3032, 0.000000"),
    );
  });

  test("programs, with DC codes and setting 25; a file that breaks off changes nothing", () => {
    const bench = haas({ serial: { handshake: "dccodes" }, settings: { 25: "LF" } });
    bench.send("serial", { action: "receive" });
    bench.exchange("%\r\nO1\r\nM30\r\nO2 (B)\r\nM99\r\n%\r\n", "\x11\x13");
    bench.write("%\r\nO1\r\nG0X9.\r\nO2\r\n");
    bench.mill.advance(12_000);
    expect(bench.events.at(-1).text).toMatch("broke off");
    bench.send("serial", { action: "send" });
    bench.exchange("", "\x12%\nO1\nM30\nO2 (B)\nM99\n%\n\x14");
  });

  test.each([
    ["offsets", "O999999", "N2003 V-1.5"],
    ["variables", "O999998", "N501 V2."],
    ["settings", "O999997", "N69 VON"],
  ])("%s go in and out", (what, heading, entry) => {
    const bench = haas();
    bench.exchange(`%\r\n${heading}\r\n${entry}\r\n%\r\n`, "");
    bench.send("serial", { action: "send", what });
    expect(bench.ask("", /\n%/)).toContain(`\r\n${entry}\r\n`);
    expect(bench.send("programs").programs).toEqual([]);
  });

  test("DNC, with DPRNT and G102; a jump is refused", async () => {
    const bench = haas();
    bench.send("serial", { action: "dnc" });
    await new ShopLink(bench.channel, "haas").dnc(
      Buffer.from("O1\nN1#5=12.3456\nDPRNT[D#5[42]*N#5[30]]\nG0X2.\nG102X0\nGOTO1\n"),
    );
    bench.send("start");
    bench.exchange("", "D12.35 N12\r\nX2.\r\n");
    expect(bench.wait().alarm.message).toMatch("cannot jump");
  });
});
