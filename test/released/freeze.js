// Freezes a release: `node test/released/freeze.js [CHECKOUT]`. CONTRIBUTING.md has the steps around it.
// Every sample is made by the built checkout of the release, which is this one unless CHECKOUT names another.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { checksumsOf } from "./checksums.js";

const CHECKSUMS = "test/released/checksums.json";
/** What a person writes for each release. The script makes the rest. */
const WRITTEN_BY_HAND = ["protos", "programs", "typescript/app.ts"];
/** The message in `protos/` that the vectors and the links use. */
const TYPE = "depot.v1.Parcel";
/** The files that the manual's examples read. */
const MANUAL_FILES = ["test/grpc/echo.proto", "test/grpc/other.proto"];
/** Spellings that are accepted, but have no row of their own in the help. */
const UNLISTED_FLAGS = [
  "call -is",
  "call -os",
  "call -stream_request",
  "call -stream_response",
  "as grpc_cli --noremotedb",
];

const checkout = resolve(process.argv[2] ?? ".");
const git = (...args) => execFileSync("git", args, { cwd: checkout, encoding: "utf8" }).trim();
const release = git("rev-parse", "--short=7", "HEAD");
const folder = resolve("test/released", release);

const read = (path) => readFileSync(join(checkout, path), "utf8");
const manifest = JSON.parse(read("package.json"));
const requireBuilt = createRequire(join(checkout, "package.json"));

/** The release's files that match a pattern, apart from the samples of earlier releases. */
function tracked(pattern) {
  return git("ls-files", pattern, ":!test/released").split("\n");
}

/** Runs the release's command in the folder of its samples. */
function barewire(...args) {
  const program = join(checkout, manifest.bin.barewire);
  return execFileSync(process.execPath, [program, ...args], { cwd: folder, encoding: "utf8" });
}

/** The package does not export the playground's modules, so they are loaded from the release's source. */
function importModuleOf(name) {
  const entryPoints = [join(checkout, git("grep", "-lwE", `^export (function|class) ${name}`, "*.ts"))];
  const { outputFiles } = buildSync({ entryPoints, bundle: true, format: "esm", write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

function write(path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

const toJson = (value) => `${JSON.stringify(value, null, 2)}\n`;

function freezeNames() {
  // The release's own tests hold this list equal to its built declarations.
  write("public-names.txt", read(tracked("test/*public-names.txt")[0]));
  const paths = Object.keys(manifest.exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => path.replace(".", manifest.name));
  write("values.json", toJson(Object.fromEntries(paths.map((path) => [path, Object.keys(requireBuilt(path)).sort()]))));
}

/** The two columns of each row in the help's table with this title. */
function rowsOf(help, title) {
  const table = new RegExp(`^(?:${title}):\\n((?:  .*\\n)+)`, "m").exec(help)?.[1] ?? "";
  return Array.from(table.matchAll(/^ {2}(.+?) {2,}(.*)$/gm), ([, left, right]) => [left, right]);
}

/** Each way to give the flag of a row such as "-I, --import-path DIR", with each of its choices. */
function usesOf([spellings, help]) {
  const [, short, long, takesValue] = /^(?:(-\w+), )?(\S+)( .+)?$/.exec(spellings);
  if (long === "--help" || long === "--show") return [];
  if (!takesValue) return short ? [long, short] : [long];
  const choices = /: ([\w-]+(?:, [\w-]+)+)(?: \(default.*\))?$/.exec(help)?.[1].split(", ") ?? ["1"];
  const uses = choices.map((choice) => `${long}=${choice}`);
  if (short) uses.push(`${short} ${choices[0]}`);
  if (help.includes("repeatable")) uses.push(`${uses[0]} ${uses[0]}`);
  return uses;
}

/** A command line for each subcommand below these words, and one for each use of each of its flags. */
function commandLines(words) {
  const help = barewire(...words, "--help");
  const subcommands = rowsOf(help, "Commands|Tools");
  if (subcommands.length > 0) return subcommands.flatMap(([name]) => commandLines([...words, name]));
  const command = words.join(" ");
  const uses = rowsOf(help, "Options|Flags").flatMap(usesOf);
  return [command, ...uses.map((use) => `${command} ${use}`)];
}

function freezeFlags() {
  write("flags.txt", `${[...commandLines([]), ...UNLISTED_FLAGS].join("\n")}\n`);
}

function freezeGeneratedCode() {
  rmSync(join(folder, "typescript/gen"), { recursive: true, force: true });
  barewire("generate", "--out", "typescript/gen", "protos");
  write("typescript/single.ts", barewire("generate", "protos"));
}

function freezeVectors() {
  write("stored/vectors.json", barewire("vectors", "--proto", "protos", "--type", TYPE));
}

async function freezeLinks() {
  const { EMPTY, fromFragment, toFragment } = await importModuleOf("toFragment");
  const money = readFileSync(join(folder, "protos/common/money.proto"), "utf8");
  const bill = 'syntax = "proto3";\n// é & = + #\nimport "common/money.proto";\nmessage Bill { common.Money due = 1; }';
  const schema = requireBuilt("barewire/schema").parseProto({ "common/money.proto": money });
  const protoset = Buffer.from(schema.toDescriptorSet()).toString("base64url");
  const states = [
    { input: "0a0408011003", proto: bill, files: { "common/money.proto": money }, type: "Bill" },
    { input: "08011003", files: { "common/money.proto": money, "empty.proto": "" }, type: "common.Money" },
    { input: "08011003", protoset, type: "common.Money", other: "10030801" },
    { input: "020801020802", format: "delimited", message: 1, protoset, type: "?" },
    { input: "9601", as: { 0: "sint32" }, step: "1" },
    { step: "13" },
  ];
  const unused = Object.keys(EMPTY).filter((key) => !states.some((state) => key in state));
  if (unused.length > 0) throw new Error(`no link uses ${unused.join(", ")}: add a state to freezeLinks`);
  const fragments = states.map((state) => toFragment({ ...EMPTY, ...state }));
  write("stored/links.json", toJson(fragments.map((fragment) => ({ fragment, state: fromFragment(fragment) }))));
}

async function freezeProgress() {
  const { Progress } = await importModuleOf("Progress");
  const [solved, lastStep, storage] = [[1, 2, 13], 7, {}];
  const progress = new Progress(() => ({
    getItem: (key) => storage[key] ?? null,
    setItem: (key, value) => Object.assign(storage, { [key]: value }),
  }));
  for (const step of solved) progress.solve(step);
  progress.visit(lastStep);
  write("stored/progress.json", toJson({ storage, solved, lastStep }));
}

/** A `js` block runs alone, and prints what its comments say. An `mjs` block needs more, which `programs/` gives it. */
function freezeManual() {
  rmSync(join(folder, "manual"), { recursive: true, force: true });
  const outputs = {};
  for (const page of ["README.md", ...tracked("docs/*.md")]) {
    for (const [index, [, language, source]] of [...read(page).matchAll(/^```(m?js)\n(.*?)^```/gms)].entries()) {
      const name = `${basename(page, ".md")}-${index + 1}.${language}`;
      write(`manual/${name}`, source);
      if (language === "mjs") continue;
      outputs[name] = Array.from(source.matchAll(/^console\.log.*; \/\/ (.*)$/gm), ([, line]) => line);
    }
  }
  write("manual/outputs.json", toJson(outputs));
  for (const path of MANUAL_FILES) write(`manual/${path}`, read(path));
}

function findProblem(checksums) {
  if (release in checksums) return `${release} is frozen already, and its samples never change`;
  if (git("status", "--porcelain", ":!test/released") !== "") return `${checkout} has changes that are not committed`;
  if (!existsSync(join(checkout, manifest.main))) return `${checkout} is not built: run npm run build there`;
  const missing = WRITTEN_BY_HAND.filter((path) => !existsSync(join(folder, path)));
  if (missing.length > 0) return `${folder} needs ${missing.join(", ")}: start from those of the last release`;
}

const checksums = JSON.parse(readFileSync(CHECKSUMS, "utf8"));
const problem = findProblem(checksums);
if (problem) {
  console.error(problem);
  process.exit(1);
}
freezeNames();
freezeFlags();
freezeGeneratedCode();
freezeVectors();
await freezeLinks();
await freezeProgress();
freezeManual();
writeFileSync(CHECKSUMS, toJson({ ...checksums, [release]: checksumsOf(folder) }));
console.log(`Froze ${release} in ${folder}`);
