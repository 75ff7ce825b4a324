// Follows docs/typescript.md as a reader would: its files, its commands, the compiler, and then each program.

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { Server } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { beforeAll, expect, test } from "vitest";
import { bind } from "../helpers/grpc-servers.ts";
import { installedProject, writeFiles } from "../helpers/temporary.js";

const page = readFileSync("docs/typescript.md", "utf8");
const blocksOf = (language) =>
  Array.from(page.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms")), ([, text]) => text);
/** A block's first line is a comment with its path. */
const filesOf = (language) => blocksOf(language).map((text) => [/^\/\/ (\S+)\n/.exec(text)[1], text]);

const project = installedProject();

const write = (path, text) => writeFiles(project, { [path]: text });

async function node(args, env) {
  const running = promisify(execFile)(process.execPath, args, { cwd: project, env: { ...process.env, ...env } });
  const { code = 0, stdout, stderr } = await running.catch((error) => error);
  return { code, stdout, stderr };
}

const printed = (stdout) => ({ code: 0, stdout, stderr: "" });

beforeAll(async () => {
  const compilerOptions = {
    ...{ strict: true, declaration: true, module: "nodenext", target: "es2022", outDir: "out", skipLibCheck: true },
    ...{ types: ["node"], typeRoots: [resolve("node_modules/@types")] },
  };
  write("tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
  for (const [path, text] of [...filesOf("proto"), ...filesOf("ts")]) write(path, text);

  for (const line of blocksOf("sh").join("").trim().split("\n")) {
    const [npx, barewire, ...args] = line.split(" ");
    expect([npx, barewire]).toEqual(["npx", "barewire"]);
    expect(await node([resolve("dist/cli/barewire.cjs"), ...args])).toEqual(printed(""));
  }
  expect(await node([resolve("node_modules/typescript/bin/tsc")])).toEqual(printed(""));
}, 120_000);

function startOrders() {
  const definition = loadSync("shop/v1/order.proto", { includeDirs: [join(project, "protos")] });
  const server = new Server();
  server.addService(definition["shop.v1.Orders"], {
    Place: ({ request }, done) => done(null, { ...request, id: 7 }),
    Watch(call) {
      for (const status of [0, 1]) call.write({ id: call.request.id, status });
      call.end();
    },
  });
  return bind(server);
}

test.each(filesOf("ts"))("%s prints what its comments say", async (path, text) => {
  const promised = Array.from(text.matchAll(/^console\.log.*; \/\/ (.*)$/gm), ([, line]) => `${line}\n`).join("");
  const program = path.replace(/^src(.*)ts$/, "out$1js");
  expect(await node([program], { ORDERS_URL: (await startOrders()).url })).toEqual(printed(promised));
});

test("the recursive type keeps its names in a .d.ts", () => {
  expect(readFileSync(join(project, "out/tree.d.ts"), "utf8")).toContain("const Tree: Codec<Tree, TreeInit>;");
});
