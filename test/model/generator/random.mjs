/** The choices of one seed, by Mulberry32. */
export class Random {
  constructor(seed, hasAdditions = false) {
    this.hasAdditions = hasAdditions;
    this.state = Math.imul(seed, 0x9e3779b1);
  }

  /** Like `chance`, for what only some cases may have. The others draw nothing, and so stay as they are. */
  adds(probability) {
    return this.hasAdditions && this.chance(probability);
  }

  fraction() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  /** From `low` to `high`, both included. */
  between(low, high) {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)];
  }

  /** One of the choices with that probability, or else undefined. */
  maybe(probability, choices) {
    return this.chance(probability) ? this.pick(choices) : undefined;
  }

  /** Calls the function of one `[weight, function]`. A weight may be false. */
  branch(...options) {
    let rest = this.fraction() * options.reduce((sum, [weight]) => sum + (weight || 0), 0);
    return options.find(([weight]) => weight && (rest -= weight) < 0)[1]();
  }

  several(low, high, make) {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  digits(count) {
    return this.several(count, count, () => this.between(0, 9)).join('');
  }
}
