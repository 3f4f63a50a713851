// The commands that work the RS-232 port, when they are typed at the panel. Each goes on in the port's screen.
import { Refusal } from "../../control/alarm.ts";
import type { CommandLine, FadalCommand, FadalCommands } from "../../link/fadal/command-line.ts";
import { FadalProtocol } from "../../link/fadal/fadal.ts";
import { PORT_COMMANDS } from "../../link/fadal/port-commands.ts";
import { EVERYTHING, LIBRARY, PROGRAM, TABLES } from "../../link/fadal/punch.ts";
import { wholeField, type Fields } from "../../link/fadal/tables.ts";
import type { SerialRequest } from "../../link/service.ts";
import { askBeforeReplacing, PortScreen, transfer } from "../port/port.ts";
import type { PanelLine } from "./command.ts";

export const AT_THE_PORT: FadalCommands = Object.fromEntries(
  Object.entries(PORT_COMMANDS).map(([name, { fields, summary, run }]): [string, FadalCommand] => [
    name,
    {
      fields,
      summary,
      run(line, values) {
        const { panel } = line as PanelLine;
        const protocol = panel.links.rs232?.protocol;
        protocol?.deck?.refuseIfBusy();
        if (protocol instanceof FadalProtocol) run(protocol, line, values);
        else transfer(panel, nearest(name, line, values));
        askBeforeReplacing(panel);
        panel.open(new PortScreen(panel));
      },
    },
  ]),
);

/** What the command comes to under another protocol. */
function nearest(name: string, line: CommandLine, [first, ...rest]: Fields): Omit<SerialRequest, "do"> {
  const plain = !rest.some(Boolean);
  if (name === "TA" && plain) return { action: "receive" };
  if (name === "DNC" && plain && !first) return { action: "dnc" };
  if (name !== "PU" || !plain)
    throw new Refusal(
      "That needs an RS-232 port with the fadal protocol. Use a plain TA, PU or DNC, or change serial in the machine file.",
    );
  const data = wholeField(first ?? PROGRAM, EVERYTHING, LIBRARY, "The data");
  return data === TABLES
    ? { action: "send", what: "offsets" }
    : { action: "send", program: data === LIBRARY ? undefined : line.active };
}
