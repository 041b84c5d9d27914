import type { DataFrame } from './data-frame.ts';

/** A DataFrame that can be used at once, or awaited, which waits for its statement and throws that one's error. */
export type AwaitableDataFrame = DataFrame & Pick<Promise<DataFrame>, 'then' | 'catch'>;

/** `create` is called again for the result, since a promise cannot give a value that has `then`. */
export function awaitable(create: () => DataFrame, finished: () => Promise<unknown>): AwaitableDataFrame {
  const settled = (): Promise<DataFrame> => finished().then(create);
  const promised: Pick<Promise<DataFrame>, 'then' | 'catch'> = {
    // biome-ignore lint/suspicious/noThenProperty: `await spark.sql('CREATE …')` must wait, and give a plain DataFrame.
    then: (onFulfilled, onRejected) => settled().then(onFulfilled, onRejected),
    catch: (onRejected) => settled().catch(onRejected),
  };
  return Object.assign(create(), promised);
}
