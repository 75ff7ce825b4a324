// Work that is plainly linear, and keeps as much data as some other row. Any ratio over 10 here is the platform's.
import { cases as inspect } from "./inspect.js";
import { cases as schema } from "./schema.js";

const BATCH = 1000;

/** Another row's work at its smallest size, once for each thousand of n, with all the results kept. */
const inBatches = ({ prepare }) => ({
  size: BATCH,
  prepare(n) {
    const work = prepare(BATCH);
    return () => Array.from({ length: n / BATCH }, work);
  },
});

export const cases = {
  "control: closed enums, in schemas of 1,000": inBatches(schema["n fields of a closed enum with n values"]),
  "control: public imports, in chains of 1,000": inBatches(schema["a chain of n public imports"]),
  "control: explain, in messages of 1,000 copies": inBatches(inspect["explain: a oneof in many copies"]),
  // V8 holds an object with over 1,020 properties as a dictionary, and sorts its keys for each loop.
  "control: a bare for...in over n oneofs": {
    size: [1000, 10_000],
    prepare(n) {
      const entries = Array.from({ length: n }, (_, index) => [`o${index}`, { case: `f${index}`, value: 1 }]);
      const oneofs = Object.fromEntries(entries.reverse());
      return () => {
        let sum = 0;
        for (const key in oneofs) sum += oneofs[key].value;
        return sum;
      };
    },
  },
  "control: a Map of n small objects by string key": {
    size: 1000,
    prepare: (n) => () => {
      const byKey = new Map();
      for (let index = 0; index < n; index++) byKey.set(`3:${index}`, { start: index, end: index + 1 });
      return byKey;
    },
  },
};
