import { displayWidth, printable } from './terminal.ts';

const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';

type Terminal = Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>;

/** One line that shows how far a load is. It writes nothing unless it is given a terminal. */
export class ProgressBar {
  readonly #terminal: Terminal;
  readonly #path: string;
  #step = 1;
  #fraction = 0;
  #shown = '';

  constructor(terminal: Terminal, path: string) {
    this.#terminal = terminal;
    this.#path = printable(path);
    this.show(0);
  }

  /** A load has several steps, such as inferring types and reading rows, and the fraction starts over with each. */
  readonly show = (fraction: number): void => {
    if (fraction < this.#fraction) this.#step++;
    this.#fraction = fraction;
    const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
    const percent = String(Math.floor(fraction * 100)).padStart(3);
    this.#draw(`Loading [${bar}] ${percent}% of step ${this.#step}: ${this.#path}`);
  };

  erase(): void {
    this.#draw('');
  }

  #draw(line: string): void {
    const terminal = this.#terminal;
    if (!terminal.isTTY || line === this.#shown) return;
    this.#shown = line;
    // A line that wraps could not be erased.
    const characters = [...line];
    while (displayWidth(characters.join('')) >= (terminal.columns || 80)) characters.pop();
    terminal.write(ERASE_LINE + characters.join(''));
  }
}
