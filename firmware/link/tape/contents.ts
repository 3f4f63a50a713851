// Some of a tape's programs, and whether it has tables, in a few words however long the tape is.
const MOST_NAMES = 4;

export class Contents {
  programs = 0;
  tables = false;
  private names = "";

  /** Empty when there is nothing. */
  get text(): string {
    const { names, programs, tables } = this;
    const more = programs > MOST_NAMES ? ` and ${programs - MOST_NAMES} more` : "";
    return names + more + (tables ? `${names && ", and "}entries of the tables` : "");
  }

  add(name: string): void {
    if (++this.programs <= MOST_NAMES) this.names += `${this.names && ", "}${name}`;
  }
}
