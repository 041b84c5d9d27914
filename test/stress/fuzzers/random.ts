import { XorShiftRandom } from '../../../src/runtime/numbers/random.ts';

/** The choices behind one input, which depend on its seed alone. */
export class Random {
  readonly #source: XorShiftRandom;

  constructor(seed) {
    this.#source = new XorShiftRandom(BigInt(seed));
  }

  below = (limit) => Math.floor(this.#source.nextDouble() * limit);
  pick = (items) => items[this.below(items.length)];
  oneIn = (count) => this.below(count) === 0;
  some = (most, make) => Array.from({ length: this.below(most + 1) }, make);

  /** A copy with a few items dropped, replaced or added. */
  edit(items, makeItem) {
    let edited = items;
    do {
      const added = this.oneIn(4) ? [] : [makeItem()];
      edited = edited.toSpliced(this.below(edited.length + 1), this.pick([0, 1, 1, 1, 2]), ...added);
    } while (this.oneIn(3));
    return edited;
  }
}
