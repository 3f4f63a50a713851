// The help page on the keys.
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { TextScreen } from "../widgets/text.ts";

const TEXT = `RUN     Position and the running job
JOG     Move by hand, and home
PROG    Choose and edit programs
OFFSET  Work offsets and tools
MDI     Run typed blocks
MENU    Everything else
F1-F6   What the row above them says
BACK    Drops typed text, or leaves
ENTER   Takes it, or acts on the cursor
DEL     Rubs out a character
RESET   Clears an alarm; stops a job
SHIFT   The next key's second meaning:
        HELP, PGUP, PGDN, HOME, END,
        CLEAR and the other letters
JOG- +  A tap steps, and a held key
        keeps going
Wheel   Jogs, or moves the cursor

Type a value and then press the key that takes it, or press the key first and be asked.

Nothing moves without START, a jog key or the wheel. HOLD and the emergency stop work on every screen.`;

export function keysHelp(panel: Panel): Screen {
  return new TextScreen(panel, "The keys", TEXT);
}
