// Writes the programs of a tape into the library, one after another.
import { Refusal } from "../../control/alarm.ts";
import type { Draft } from "../../storage/library.ts";
import { bytesOf } from "../ascii.ts";
import type { Store } from "../store.ts";
import type { Contents } from "./contents.ts";

export const WRITE_BYTES = 512;

export class ProgramWriter {
  name: string | undefined;
  private draft: Draft | undefined;
  private text = "";

  constructor(
    private readonly store: Store,
    private readonly stored: Contents,
  ) {}

  begin(name: string | undefined): void {
    if (name === undefined) throw new Refusal("The program has no O line. Add one.");
    this.draft = this.store.libraryOf((this.name = name)).create(name);
  }

  add(line: string): void {
    if ((this.text += `${line}\n`).length > WRITE_BYTES) this.flush();
  }

  commit(): void {
    if (!this.draft) return;
    this.flush();
    this.draft.commit();
    this.draft = undefined;
    this.store.active = this.name;
    this.stored.add(this.name!);
  }

  cancel(): void {
    this.draft?.cancel();
  }

  private flush(): void {
    this.draft!.write(bytesOf(this.text));
    this.text = "";
  }
}
