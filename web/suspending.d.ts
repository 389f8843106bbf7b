// WebAssembly's JavaScript Promise Integration, which TypeScript's own library lacks.
declare namespace WebAssembly {
  const Suspending: new (waits: () => Promise<number>) => () => number;
  function promising<T>(exported: () => T): () => Promise<T>;
}
