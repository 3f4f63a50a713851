// Seeded random numbers, for tests whose inputs are too long-winded for fast-check to shrink usefully.

export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    between: (low: number, high: number) => low + (high - low) * next(),
    /** As likely in any decade as in another. */
    scale: (low: number, high: number) => low * (high / low) ** next(),
    chance: (likelihood: number) => next() < likelihood,
    pick: <T>(choices: readonly T[]) => choices[Math.floor(next() * choices.length)],
  };
}

export type Random = ReturnType<typeof seeded>;
