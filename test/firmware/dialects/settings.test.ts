import { readFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { DIALECTS } from "../../../firmware/dialects/registry.ts";

function row([name, { title, note, otherwise, byMachine, choices, wanted, min, max, unit }], units) {
  const size = (mm) => (units === "inch" && unit === "length" ? `${+(mm / 25.4).toFixed(4)} in` : `${mm} mm`);
  const values =
    choices?.map((word) => `\`${word}\``).join(", ") ?? wanted ?? (unit ? `a ${unit}` : `${min} to ${max}`);
  const usual = unit && otherwise ? size(otherwise) + (unit === "speed" ? "/min" : "") : otherwise;
  return `| ${name} | ${title}${note ? `. ${note}` : ""} | ${values} | ${byMachine ? "by the machine" : usual} |`;
}

test.each(DIALECTS.filter(({ name }) => name !== "grbl" && name !== "fadal1"))(
  "the page of $name lists the settings that it declares",
  async ({ name, layout, units }) => {
    const page = `${import.meta.dirname}/../../../docs/dialects/${name.replace("fadal2", "fadal")}.md`;
    const rows = Object.entries(layout.settings).map((setting) => row(setting, units));
    const table = ["| Setting | Meaning | Values | Default |", "|-|-|-|-|", ...rows].join("\n");
    const text = readFileSync(page, "utf8").replace(
      /(<!-- settings -->)[^]*(<!-- \/settings -->)/,
      (_, open, close) => `${open}\n\n${table}\n\n${close}`,
    );
    expect(text).toContain(rows[0]);
    await expect(await format(text, { ...(await resolveConfig(page)), filepath: page })).toMatchFileSnapshot(page);
  },
);

test("every title and note fits the pendant", () => {
  for (const { title, note = "" } of DIALECTS.flatMap(({ layout }) => Object.values(layout.settings))) {
    expect(title.length, title).toBeLessThanOrEqual(24);
    expect(note.length, note).toBeLessThanOrEqual(96);
  }
});
