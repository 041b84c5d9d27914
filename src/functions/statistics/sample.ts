/** Values in order: `at(0)` is the least, and NaN is the greatest. */
export interface Ranked {
  readonly size: number;
  at(rank: number): number;
}

/** Most groups are small, and a plain array costs far less to make than a typed one. */
const SMALL = 128;
const smallScratch = new Float64Array(SMALL);

/** The numbers of one group. Ranks are found by selection, without sorting. */
export class Sample implements Ranked {
  private readonly small: number[] = [];
  private large: Float64Array | undefined;
  private count = 0;
  private nans = 0;
  /** The last rank that was selected in `large`, which is still partitioned around it. */
  private settled = -1;

  get size(): number {
    return this.count + this.nans;
  }

  add(value: number): void {
    if (Number.isNaN(value)) this.nans++;
    else if (this.count < SMALL) this.small[this.count++] = value;
    else {
      const values = this.large && this.count < this.large.length ? this.large : this.grow();
      values[this.count++] = value;
      this.settled = -1;
    }
  }

  at(rank: number): number {
    const { large, count, settled } = this;
    if (rank >= count) return NaN;
    if (!large) {
      for (let i = 0; i < count; i++) smallScratch[i] = this.small[i];
      return select(smallScratch, 0, count - 1, rank);
    }
    this.settled = rank;
    if (rank === settled) return large[rank];
    return rank > settled ? select(large, settled + 1, count - 1, rank) : select(large, 0, settled - 1, rank);
  }

  private grow(): Float64Array {
    const grown = new Float64Array(this.count * (this.count < 1 << 20 ? 4 : 2));
    grown.set(this.large ?? this.small);
    this.large = grown;
    return grown;
  }
}

/** Quickselect within `first..last`. It sorts what is left if its pivots keep falling badly. */
function select(values: Float64Array, first: number, last: number, rank: number): number {
  let [low, high] = [first, last];
  for (let rounds = 0; low < high; rounds++) {
    if (rounds === 64) return values.subarray(low, high + 1).sort()[rank - low];
    const pivot =
      rank === low ? least(values, low, high) : middleOf(values[low], values[(low + high) >>> 1], values[high]);
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (rank <= j) high = j;
    else if (rank >= i) low = i;
    else break;
  }
  return values[rank];
}

function least(values: Float64Array, low: number, high: number): number {
  let found = values[low];
  for (let i = low + 1; i <= high; i++) if (values[i] < found) found = values[i];
  return found;
}

function middleOf(a: number, b: number, c: number): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}

/** Numbers that each count some number of times. */
export class WeightedSample implements Ranked {
  size = 0;
  private readonly weights = new Map<number, number>();
  private sorted: Float64Array | undefined;

  add(value: number, weight: number): void {
    this.weights.set(value, (this.weights.get(value) ?? 0) + weight);
    this.size += weight;
    this.sorted = undefined;
  }

  at(rank: number): number {
    this.sorted ??= Float64Array.from(this.weights.keys()).sort();
    let passed = 0;
    for (const value of this.sorted) {
      passed += this.weights.get(value) ?? 0;
      if (passed > rank) return value;
    }
    return NaN;
  }
}
