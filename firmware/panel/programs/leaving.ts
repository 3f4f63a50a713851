// The question before the editor is left with changes that are not saved.
import { CAUTION } from "../draw/theme.ts";
import type { SoftKey, SoftKeys } from "../screen.ts";
import { TextScreen } from "../widgets/text.ts";
import type { Session } from "./session.ts";

export class LeavingScreen extends TextScreen {
  constructor(
    private readonly session: Session,
    private readonly leave: () => void,
  ) {
    const text = `${session.name} has changes that are not saved.\n\nSAVE keeps them. DISCARD loses them for good. CANCEL goes back to the editor.`;
    super(session.panel, "Save the changes?", text, CAUTION);
  }

  override softKeys(): SoftKeys {
    const { panel, session, leave } = this;
    const key = (label: string, then?: () => void): SoftKey => ({ label, press: () => (panel.close(), then?.()) });
    return [key("SAVE", () => session.save(leave)), false, false, key("DISCARD", leave), false, key("CANCEL")];
  }
}
