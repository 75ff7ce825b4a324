// What a library publishes is the .d.ts that TypeScript writes, so its users' types come from that alone.
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { own } from "../helpers/protos.ts";
import { AWKWARD } from "./awkward.ts";
import { below, ENGINES, project, range, SAME } from "./project.ts";

test("500 mutually recursive messages keep exact types at any depth, in linear size", () => {
  const next = (index, step) => `M${(index + step) % 500}`;
  const { generate, tsc, read, write } = project({
    "protos/ring.proto": `syntax = "proto3"; enum Color { RED = 0; BLUE = 1; }
      ${range(
        500,
        (index) => `message M${index} {
          int64 id${index} = 1; Color color = 2; ${next(index, 1)} next = 3; repeated ${next(index, 7)} list = 4;
          map<string, ${next(index, 499)}> back = 5; oneof pick { ${next(index, 250)} far = 6; string text = 7; } }`,
      )}`,
  });
  expect(generate("--out", "gen", "protos").status).toBe(0);
  tsc("--declaration", "--outDir", "lib", "gen/ring.ts");
  expect(read("lib/ring.d.ts").length).toBeLessThan(3 * read("gen/ring.ts").length);
  write({
    "use.ts": `import { M0, type M0Init, type M120 } from "./lib/ring.js"; ${SAME}
      const value = M0.decode(M0.encode({ color: "BLUE", list: [{ next: { back: { a: { id7: "1", color: 9 } } } }] }));
      const deep = value${"?.next".repeat(120)};
      same<typeof deep, M120 | undefined>(true);
      same<M120["id120"], bigint>(true);
      export const again: M0Init = { ...value, list: value.list };
      M0.encode(value);
      // @ts-expect-error
      M0.encode({ next: { next: { next: { id3: true } } } });
      // @ts-expect-error
      M0.encode({ color: "GREEN" });`,
  });
  tsc("--noEmit", "use.ts");
}, 240_000);

test("hand-written declarations stay small, and so does what is made from Code's messages", () => {
  const { tsc, read, write } = project({
    "chain.ts": `import { field, message, oneof, repeated } from "barewire";
      export const L0 = message("L0", { a: field(1, "string") });
      ${range(
        12,
        (index) => `export const L${index + 1} = message("L${index + 1}", {
          a: field(1, L${index}), b: repeated(2, L${index}), pick: oneof({ c: field(3, L${index}) }) });`,
      )}`,
    "values.ts": `import { Message, Messaging } from "barewire/messages";
      import type { Infer } from "barewire"; import { L12 } from "./chain.js";
      export const value: Infer<typeof L12> = L12.decode(new Uint8Array());
      export const message = Message.decode(new Uint8Array());
      export const replies = Messaging.openMessageStreamWithKeepAlive.response.decode(new Uint8Array());`,
  });
  tsc("--declaration", "--outDir", "lib", "values.ts");
  expect(read("lib/chain.d.ts").length).toBeLessThan(60_000);
  expect(read("lib/values.d.ts").length).toBeLessThan(60_000);
  write({
    "use.ts": `import { L12 } from "./lib/chain.js"; import { message, value } from "./lib/values.js"; ${SAME}
      const leaf = value${".b[0]".repeat(12)}.a;
      same<typeof leaf, string>(true);
      const id = message.id?.value;
      same<typeof id, Uint8Array | undefined>(true);
      L12.encode({ a: { pick: { case: "c", value: { b: [{}] } } } });
      // @ts-expect-error
      L12.encode({ a: { pick: { case: "c", value: { b: [{ d: 1 }] } } } });`,
  });
  tsc("--noEmit", "use.ts");
}, 240_000);

test.each(ENGINES)(
  "modules for $engine pass isolatedDeclarations",
  ({ flags }) => {
    const { generate, tsc, write, read } = project({ ...below("protos", AWKWARD), ...below("corners", own) });
    generate(...flags, "--out", "gen", "protos");
    write({ "single.ts": generate(...flags, "protos").stdout, "corners.ts": generate(...flags, "corners").stdout });
    tsc("--declaration", "--isolatedDeclarations", "--outDir", "lib", "gen/base.ts", "single.ts", "corners.ts");
    expect(read("lib/gen/base.d.ts")).toMatch(/Can wait\. \*\/\s+readonly LOW: 0;/);
  },
  240_000,
);

test.each(ENGINES)(
  "a released application compiles over new modules for $engine, of either target",
  ({ flags }) => {
    const { generate, tsc, write, read, folder } = project({});
    cpSync("test/released/44baeaf/protos", join(folder, "protos"), { recursive: true });
    cpSync("test/released/44baeaf/typescript", join(folder, "old"), { recursive: true });
    const single = generate(...flags, "protos").stdout;
    for (const target of ["ts", "js"]) {
      generate(...flags, "--out", `${target}/gen`, "--target", target, "protos");
      write({ [`${target}/single.ts`]: single, [`${target}/app.ts`]: read("old/app.ts") });
    }
    write({
      "use.ts": `import type * as before from "./old/single.js"; import type * as now from "./ts/single.js"; ${SAME}
      type Method = { request: object; response: object };
      type Plain<T> = T extends { fields: unknown } ? "codec" : T extends Record<string, Method>
        ? { [M in keyof T]: Omit<T[M], keyof Method> } : T;
      type Exports<Module extends Record<keyof typeof before, unknown>> = { [Name in keyof typeof before]: Plain<Module[Name]> };
      same<Exports<typeof before>, Exports<typeof now>>(true);`,
    });
    tsc(
      "--noEmit",
      "--types",
      "node",
      "--typeRoots",
      resolve("node_modules/@types"),
      "ts/app.ts",
      "js/app.ts",
      "use.ts",
    );
  },
  240_000,
);
