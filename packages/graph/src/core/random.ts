/** Seeded pseudo-random numbers: a Weyl sequence through an integer mixer, so that any seed is as good as another. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed | 0;
    this.state = this.bits() ^ Math.floor(seed / 2 ** 32);
  }

  /** A number from 0 up to, but not including, 1. */
  fraction(): number {
    return (this.bits() >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 up to, but not including, `count`. */
  below(count: number): number {
    return (this.fraction() * count) | 0;
  }

  private bits(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return mixed ^ (mixed >>> 15);
  }
}
