// What else may be typed for a Fadal command: its longer spellings, and the commands that xsmill lacks.
const SPELLINGS: Readonly<Record<string, string>> = {
  AUTO: "AU",
  HOME: "HO",
  LIST: "LI",
  MDI: "MD",
  MENU: "MU",
  NEW: "NE",
  SUM: "SU",
};

const WAYS_OUT = [
  [/^(CH|CO|DE|IN|LE|NU|PA)$/, "Edit the program on the PC, and send it again with TA."],
  [/^(BL|SV|SETIN|SETME|SETP)$/, "Change the machine file, with xsmill config set."],
  [/^CS$/, "Home the machine instead, with home in xsmill console."],
  [/^(TC|UT|SETTO)$/, "Change tools with M6, in MD."],
  [/^(DI|DR|DTT|J[XYZAB][+-]|MA|ME|RI)$/, "MU lists the commands that it has."],
] as const;

export function shortName(name: string): string {
  return Object.hasOwn(SPELLINGS, name) ? SPELLINGS[name] : name;
}

export function whyUnknown(name: string): string {
  const known = WAYS_OUT.find(([names]) => names.test(name));
  return known ? `xsmill has no ${name}. ${known[1]}` : "There is no such command. MU lists them.";
}
