// Generates the code table of a dialect's page. `vitest run -u` writes it.
import { readFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";

/** The page, with the dialect's codes between its `<!-- codes -->` and `<!-- /codes -->`. */
export async function withCodeTable(page, dialect) {
  const rows = Object.entries(dialect.codes.table)
    .sort(([a], [b]) => (a.length === 1) - (b.length === 1) || a[0].localeCompare(b[0]) || a.slice(1) - b.slice(1))
    .map(([name, code]) => `| ${name} | ${code.summary} | ${[...code.words].join(" ")} | ${code.group} |`);
  const table = ["| Code | Meaning | Words | Group |", "|-|-|-|-|", ...rows].join("\n");
  const text = readFileSync(page, "utf8").replace(
    /(<!-- codes -->)[^]*(<!-- \/codes -->)/,
    (_, open, close) => `${open}\n\n${table}\n\n${close}`,
  );
  return format(text, { ...(await resolveConfig(page)), filepath: page });
}
