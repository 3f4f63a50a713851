import { expect, test } from "vitest";
import { crc32, crcText } from "../../../firmware/storage/crc32.ts";
import { readBackup } from "../../../host/link/backup.ts";
import { Cable } from "../../../host/virtual/cable.ts";
import { TestPendant } from "../../support/pendant.ts";

const SEVEN = "O7\nG0 X1.\nM30\n";

class Linked extends TestPendant {
  constructor(protocol, options = {}) {
    const dialect = protocol === "fadal" ? "fadal2" : protocol;
    super({ dialect, units: "mm", serial: { protocol, baud: 38_400 } }, { programs: { "O7.nc": SEVEN }, ...options });
    this.cable = new Cable(this.mill, {}, this.mill.serial);
    this.send("select", { program: "O7.nc" });
    this.press("MENU").choose("Send, receive");
  }

  get seven() {
    return this.mill.card.get("programs/O7.nc").toString();
  }

  get heard() {
    this.mill.advance(1500);
    return this.cable.read().toString("latin1");
  }

  write(text) {
    this.cable.write(Buffer.from(text));
    this.mill.advance(1500);
    return this;
  }
}

test.each(["fadal", "haas"])(
  "%s: a program is sent, and one that comes replaces it only after a question",
  (protocol) => {
    const m = new Linked(protocol, { xs: protocol === "haas" });
    expect(m.shot(`port-${protocol}`).screen).toContain("38400 baud");
    expect(m.soft("SEND").shot(`port-send-${protocol}`).press("ENTER").heard).toContain("O7\r\nG0 X1.\r\nM30\r\n%");
    expect(m.screen).toContain("Send finished");

    const file = "%\r\nO7\r\nG0 X2.\r\nM30\r\nO8\r\nM30\r\n%\r\n";
    expect(m.soft("RECEIVE").screen).toContain("Waiting for a file");
    expect(m.write(file).shot("port-replace").screen).toMatch(/replaces O7.nc\./);
    expect(m.press("ENTER").soft("CANCEL").screen).toContain("The transfer was cancelled");
    expect(m.seven).toBe(SEVEN);
    expect(m.soft("RECEIVE").write(file).soft("REPLACE").shot("port-done").screen).toMatch(/Stored: O7.nc, O0*8.nc/);
    expect(m.seven).toContain("X2.");
    expect(m.soft("RECEIVE").write("%\r\nO9\r\nM30\r\n%\r\n").screen).toContain("Receive finished");
    expect(m.soft("RECEIVE").press("BACK").soft("LEAVE").choose("Send, receive").screen).toContain("cancelled");
  },
);

test("tables that come are asked about too", () => {
  const m = new Linked("haas");
  m.send("setWork", { work: 1, offset: { X: 5 } });
  m.soft("SEND")
    .choose("offsets")
    .until(() => m.screen.includes("Send finished"));
  const file = m.heard.replace(/^N(?!5221).*\r\n/gm, "");
  m.send("setWork", { work: 1, offset: { X: 6 } });
  expect(m.soft("RECEIVE").write(file).screen).toMatch(/replaces\sentries of the tables/);
  expect(m.status().work.X).toBe(-6);
  expect(m.soft("REPLACE").status().work.X).toBe(-5);
});

test("a drip feed waits for START, which otherwise runs nothing here", () => {
  const m = new Linked("haas").button("start");
  expect([m.state, m.screen.includes("No drip feed")]).toEqual(["idle", true]);
  m.soft("DNC").write("%\r\nO1\r\nG0 Y3.\r\nM30\r\n%\r\n").shot("port-dnc");
  expect(m.at).toEqual([0, 0, 0]);
  m.button("start").wait();
  expect([m.at, m.screen.includes("Drip feed finished")]).toEqual([[0, 3, 0], true]);
  expect(m.soft("DNC").soft("CANCEL").state).toBe("idle");
});

test("the port's commands work it from the command line", () => {
  const m = new Linked("fadal").press("MENU", "1").enter("PU,2");
  expect(m.heard).toContain("G0 X1.");
  expect(m.press("BACK").enter("TA,1").write("%\r\nTO,1,2.\r\n%\r\n").screen).toMatch(/entries of the tables/);
  expect(m.soft("CANCEL").press("BACK").enter("CD,8").screen).toContain("9600 baud");
});

test("under grbl, or without a port, it says what to do", () => {
  expect(new Linked("grbl").shot("port-grbl").screen).toContain("xsmill send FILE");
  expect(new TestPendant({}, { without: ["serial"] }).press("MENU").choose("Send,").screen).toContain("no RS-232 port");
});

const BIG = "G1 X1 Y2 (é)\n".repeat(130);

test("a backup is the host tool's, and is restored after a question", () => {
  const m = new TestPendant({}, { xs: true, prepare: ({ flash }) => flash.put("programs/big.nc", BIG) });
  m.send("setWork", { work: 1, offset: { X: 5 } });
  m.press("MENU").choose("Backup").press("ENTER");
  m.until(() => m.screen.includes("backup-001.json is on the card"));
  const files = readBackup("it", m.shot("backup").mill.card.get("backups/backup-001.json").toString());
  expect(files.find(({ path }) => path === "programs/big.nc").bytes.toString()).toBe(BIG);
  m.send("setWork", { work: 1, offset: { X: 6 } });
  m.send("remove", { path: "programs/big.nc" });
  m.press("3", "ENTER").shot("restore").soft("RESTORE").mill.advance(3000);
  expect([m.mill.flash.get("programs/big.nc").toString(), m.status().work.X]).toEqual([BIG, -5]);
});

test.each([
  ["a damaged file", (text) => text.replace("RzEg", "RzAg"), /b.nc in it is damaged/],
  ["half of it", (text) => text.slice(0, 500), /cut short/],
  ["a newer format", (text) => text.replace(": 1", ": 2"), /not a backup in format/],
  ["nothing wrong", (text) => text, undefined],
])("a backup from the host tool with %s", (_, spoil, why) => {
  const bytes = Buffer.from(BIG);
  const entry = (path, bytes) => ({ path, crc32: crcText(crc32(bytes)), base64: bytes.toString("base64") });
  const files = [
    entry("programs/a.nc", Buffer.from("M2\n")),
    entry("programs/b.nc", bytes),
    entry("machine.json", Buffer.from("{}")),
  ];
  const m = new TestPendant();
  m.mill.card.put("backups/pc.json", spoil(JSON.stringify({ xsmillBackup: 1, files }, undefined, 1)));
  m.press("MENU").choose("Backup").press("2", "ENTER").soft("RESTORE");
  if (why) expect(m.screen).toMatch(why);
  m.mill.advance(1000);
  expect(m.mill.flash.get("programs/a.nc")?.toString()).toBe(why ? undefined : "M2\n");
  expect(m.status().state).toBe("idle");
});
