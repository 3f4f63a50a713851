import { expect, test } from "vitest";
import { DIALECTS } from "../../../firmware/dialects/registry.ts";
import { endure, mutate } from "../../support/mutate.ts";
import { seeded } from "../../support/random.ts";
import { EXAMPLES, savedJob } from "../../support/saved.ts";

const MUTANTS = 150;

test.each(DIALECTS)("damaged $name examples are run or refused, and every move is finite", (dialect) => {
  const examples = EXAMPLES.filter((example) => example.dialect === dialect.name);
  const outcomes = Array.from({ length: MUTANTS }, (_, seed) => {
    const random = seeded(seed);
    const bytes = mutate(random, random.pick(examples).text, dialect);
    try {
      return endure({ ...savedJob(dialect.name, bytes), maxBlocks: 3000 });
    } catch (cause) {
      throw new Error(`seed ${seed}: ${JSON.stringify(bytes.toString("latin1"))}`, { cause });
    }
  });
  expect(outcomes.filter(({ refusals }) => refusals > 0).length).toBeGreaterThan(MUTANTS / 4);
  expect(outcomes.filter(({ moves, refusals }) => moves > 0 && refusals === 0).length).toBeGreaterThan(MUTANTS / 20);
});
