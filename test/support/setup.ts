import fc from "fast-check";

// A fixed seed makes every property test fail, or pass, the same way on each run.
fc.configureGlobal({ seed: 20_240_229 });
