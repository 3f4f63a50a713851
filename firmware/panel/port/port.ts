// The RS-232 port: its settings, what it can send and receive, and how the transfer is going.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import type { SerialRequest } from "../../link/service.ts";
import type { Deck, Traffic } from "../../link/tape/deck.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, BAD, BAR, CAUTION, DIM, GOOD, PLAIN, TINY, type Style } from "../draw/theme.ts";
import { capitalised } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { MenuScreen, type MenuItem } from "../widgets/menu.ts";

const HANDSHAKES = {
  none: "no handshake",
  xonxoff: "XON/XOFF",
  rtscts: "RTS/CTS",
  dccodes: "DC codes",
  xmodem: "XMODEM",
};
const NO_PORT = "This machine has no RS-232 port. Give it pins in the machine file, or use the card or the USB port.";
const NO_FILES = `Under grbl the PC starts each transfer:

 xsmill send FILE --port PORT
 xsmill receive NAME --port PORT
 xsmill dnc FILE --port PORT

To start one from here, set the machine file's serial.protocol to fadal or haas.`;
const READY = `SEND     Start the PC's receiver first.
RECEIVE  Press it, then send from the
         PC. It asks before it replaces
         anything.
DNC      Runs a program as it comes,
         once START is pressed.`;
const TABLES = { offsets: "Tool and work offsets", variables: "Variables", settings: "Settings" };

export function transfer({ links }: Panel, request: Omit<SerialRequest, "do">): void {
  links.service.serve({ do: "serial", ...request });
}

/** Call on a receive that the operator has just begun, and show it on a PortScreen. */
export function askBeforeReplacing({ links }: Panel): void {
  const tape = links.rs232?.protocol.deck?.tape;
  if (tape) tape.asks = true;
}

export class PortScreen implements Screen {
  readonly title = "RS-232";
  private readonly deck: Deck | undefined;

  constructor(private readonly panel: Panel) {
    this.deck = panel.links.rs232?.protocol.deck;
  }

  get hint(): string {
    return !this.deck || this.deck.busy ? "" : "The port's settings are in the machine file.";
  }

  paint(page: Page): void {
    const { deck, panel } = this;
    const { protocol, baud, format, handshake } = panel.cnc.machine.serial;
    if (!panel.links.rs232) return void page.paragraph(1, NO_PORT, CAUTION);
    page.row(
      0,
      ` ${capitalised(protocol)} protocol · ${deck?.baud ?? baud} baud · ${format} · ${HANDSHAKES[handshake]}`,
      BAR | TINY,
    );
    if (!deck) return void page.paragraph(2, NO_FILES);
    const { traffic } = deck;
    if (!traffic) return void page.paragraph(2, READY);
    const [heading, style, text] = traffic.ended ? outcome(traffic) : this.progress(traffic);
    page.row(2, heading, style);
    page.row(3, `${traffic.bytes} bytes`, DIM);
    page.paragraph(5, text, PLAIN);
  }

  softKeys(): SoftKeys {
    const { deck, panel } = this;
    const close = { label: "CLOSE", press: () => panel.back() };
    if (!deck) return [false, false, false, false, false, close];
    const cancel = { label: "CANCEL", press: () => this.cancel() };
    if (deck.tape?.question)
      return [{ label: "REPLACE", press: () => this.replace() }, false, false, false, false, cancel];
    if (deck.busy) return [false, false, false, false, cancel, close];
    return [
      { label: "SEND", press: () => panel.open(this.sendMenu()) },
      { label: "RECEIVE", press: () => this.receive() },
      { label: "DNC", press: () => transfer(panel, { action: "dnc" }) },
      false,
      false,
      close,
    ];
  }

  key(key: Key): boolean {
    if (key !== "ENTER" || !this.deck?.tape?.question) return false;
    throw new Refusal("Press REPLACE to store it, or CANCEL to keep what is here.");
  }

  /** Whoever presses START here means the drip feed, and not the selected program. */
  start(): void {
    if (this.deck && !this.panel.controller.inJob)
      throw new Refusal("No drip feed is waiting. Press DNC, or RUN for the selected program.");
  }

  /** A send or a drip feed goes on. A receive cannot, with nobody to ask. */
  mayLeave(leave: () => void): void {
    if (!this.deck?.tape?.asks) return leave();
    this.panel.confirm("Leave, and cancel the receive?", "LEAVE", () => {
      if (this.deck?.tape?.asks) this.deck.cancel();
      leave();
    });
  }

  private progress({ kind, bytes }: Traffic): [string, Style, string] {
    const { controller, links } = this.panel;
    const tape = this.deck!.tape;
    if (kind === "send")
      return ["Sending", ACCENT, links.rs232!.wire.paused ? "The other end has asked for a pause." : ""];
    if (kind === "dnc") {
      const waits = controller.state === "held" && controller.job.line === 0;
      return [
        "Drip feed",
        ACCENT,
        waits ? "Start the sender, then press START." : `At line ${controller.job.line}. RUN shows the position.`,
      ];
    }
    if (tape?.question)
      return ["Replace?", CAUTION, `The file has come whole. Storing it replaces ${tape.question.text}.`];
    if (tape?.closing) return ["Storing", ACCENT, ""];
    return bytes > 0
      ? ["Receiving", ACCENT, ""]
      : ["Waiting for a file", ACCENT, "Start the sender now. The file must begin and end with a line of %."];
  }

  private sendMenu(): Screen {
    const { panel } = this;
    const item = (label: string, request: () => Pick<SerialRequest, "what" | "program">): MenuItem => ({
      label,
      hint: "Start the receiver on the PC first.",
      choose() {
        transfer(panel, { action: "send", ...request() });
        panel.close();
      },
    });
    const items = [
      item(panel.program ?? "The selected program", () => ({ program: panel.neededProgram })),
      item("All programs that have an O number", () => ({})),
    ];
    for (const what of panel.links.rs232!.protocol.sends!)
      if (what !== "programs") items.push(item(TABLES[what], () => ({ what })));
    return new MenuScreen("Send", () => items);
  }

  private receive(): void {
    refuseLocked(this.panel, "programs");
    transfer(this.panel, { action: "receive" });
    askBeforeReplacing(this.panel);
  }

  private replace(): void {
    const tape = this.deck!.tape!;
    refuseLocked(this.panel, "programs");
    if (tape.question!.tables) for (const what of ["offsets", "variables"] as const) refuseLocked(this.panel, what);
    tape.question = undefined;
  }

  private cancel(): void {
    const { panel, deck } = this;
    const { controller } = panel;
    if (deck!.traffic!.kind !== "dnc" || controller.job.line === 0) return transfer(panel, { action: "cancel" });
    panel.confirm(
      "Abort the drip feed? The axes, the spindle and the coolant stop, and it cannot go on from here.",
      "ABORT",
      () => {
        if (controller.job.feed) controller.command({ do: "abort" });
      },
    );
  }
}

function outcome({ kind, failure, stored }: Traffic): [string, Style, string] {
  const name = { send: "Send", receive: "Receive", dnc: "Drip feed" }[kind];
  if (failure)
    return [`${name} not finished`, BAD, capitalised(failure) + (stored ? ` Stored before that: ${stored}.` : "")];
  return [`✓ ${name} finished`, GOOD, kind !== "receive" ? "" : stored ? `Stored: ${stored}.` : "Nothing was stored."];
}
