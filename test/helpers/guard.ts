// `npm test` needs no build, no further install and no outside program. This fails a quick test that reaches for one.
import childProcess from "node:child_process";
import dgram from "node:dgram";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import net from "node:net";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, expect } from "vitest";
import { isBeyondQuickTests, quickTestError } from "./quick.ts";

const violations = [];
const originals = [];

/** Makes the named functions throw when `violationOf` has something to say about their first argument. */
function guard(object, names, violationOf) {
  for (const name of names) {
    const original = object[name];
    originals.push([object, name, original]);
    object[name] = function guarded(...args) {
      const violation = violationOf(args[0]);
      if (!violation) return original.apply(this, args);
      violations.push(violation);
      throw quickTestError(violation);
    };
  }
}

function forbiddenRead(file) {
  const path = file instanceof URL ? fileURLToPath(file) : file;
  return typeof path === "string" && isBeyondQuickTests(path) && `read ${path}`;
}

// Every other way to start a process in the background goes through this method.
guard(childProcess.ChildProcess.prototype, ["spawn"], ({ file }) => `start ${file}`);
guard(childProcess, ["spawnSync", "execSync", "execFileSync"], (command) => `start ${command}`);
guard(net.Server.prototype, ["listen"], () => "listen on a socket");
guard(net.Socket.prototype, ["connect"], () => "connect a socket");
guard(dgram, ["createSocket"], () => "open a UDP socket");
guard(fs, ["existsSync", "openSync", "readFileSync", "readdirSync", "statSync", "open", "readFile"], forbiddenRead);
guard(fs.promises, ["open", "readFile", "readdir", "stat"], forbiddenRead);
syncBuiltinESMExports();

/** What has been refused since the last call. */
export function takeViolations() {
  return violations.splice(0);
}

/** The test, or the code under test, may have caught the error. */
function expectNoViolation() {
  expect(takeViolations().map((violation) => quickTestError(violation).message)).toEqual([]);
}

afterEach(expectNoViolation);

// Vitest runs this file again for each test file.
afterAll(() => {
  for (const [object, name, original] of originals) {
    object[name] = original;
  }
  expectNoViolation();
});
