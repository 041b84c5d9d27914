import { Block } from '../emit/block.ts';
import type { Code } from '../emit/code.ts';
import { type Compiled, compile } from './compile.ts';

/** A function under construction. Its locals are loaded before the main loop and stored after it. */
export class Routine {
  readonly #root = new Block();
  readonly prologue = this.#root.placeholder();
  readonly body = this.#root.placeholder();
  readonly epilogue = this.#root.placeholder();

  compile<Args extends unknown[], Result = void>(...parameters: Code[]): Compiled<Args, Result> {
    return compile(parameters, this.#root);
  }
}
