// Files that are opened or dropped.

import { toBase64 } from "../../../src/bytes/base64.ts";
import { findText } from "../../../src/bytes/find-text.ts";
import { toHex } from "../../../src/bytes/hex.ts";
import { decodeUtf8Leniently } from "../../../src/bytes/utf8.ts";
import { likelyForms } from "../../../src/inspect/input/forms.ts";
import { isHttp } from "../../../src/inspect/input/http.ts";
import { isTyped } from "../../../src/inspect/input/text.ts";
import { isMessage, scanField } from "../../../src/wire/scan.ts";
import { byId, toast } from "../../shared/dom.ts";
import type { State } from "../../shared/playground-state.ts";
import { MAX_SHOWN_BYTES } from "../worker/limits.ts";
import type { SchemaPanel } from "./schema-panel.ts";
import type { Session } from "./session.ts";

/** The panel that a file was given to. It is undefined for a drop anywhere else on the page. */
type Target = "input" | "other" | "schema" | undefined;

/** A file, and its name or its path inside a dropped folder. */
type NamedFile = [string, File];

const DESCRIPTOR_SET_NAME = /\.(protoset|desc|fds)$/i;

export function bindFiles(session: Session, schema: SchemaPanel): void {
  async function take(files: NamedFile[], target: Target): Promise<void> {
    const protos: [string, string][] = [];
    const descriptorSets: Uint8Array[] = [];
    const inputs: { name: string; bytes: Uint8Array }[] = [];
    for (const [name, file] of files) {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const isSet = DESCRIPTOR_SET_NAME.test(name) || ((!target || target === "schema") && isDescriptorSet(bytes));
      if (isSet) descriptorSets.push(bytes);
      else if (name.endsWith(".proto") || target === "schema") protos.push([name, textOf(bytes)]);
      else inputs.push({ name, bytes });
    }

    if (inputs.length > 0) {
      const data = inputOf(inputs[0].bytes);
      if (target === "other") session.choose({ other: data });
      else session.replaceInput({ input: data, format: "" });
    }
    if (descriptorSets.length > 0) {
      // Descriptor sets that are joined end to end are one valid set.
      const joined = new Uint8Array(await new Blob(descriptorSets as BlobPart[]).arrayBuffer());
      schema.replace({ protoset: toBase64(joined, { url: true }) });
    } else if (protos.length > 0) schema.addFiles(Object.fromEntries(protos));

    if (inputs.length > 1) {
      toast(`Only ${inputs[0].name} was opened, as the page shows one input at a time.`);
    } else if (descriptorSets.length > 0 && protos.length > 0) {
      toast("The descriptor set is used, and not the .proto files.");
    }
  }

  const fail = (error: Error): void => toast(`Nothing was opened: ${error.message}`);

  for (const target of ["input", "schema"] as const) {
    const picker = byId<HTMLInputElement>(`${target}-file`);
    byId(`${target}-browse`).addEventListener("click", () => picker.click());
    picker.addEventListener("change", async () => {
      await take(
        Array.from(picker.files ?? [], (file) => [file.name, file]),
        target,
      ).catch(fail);
      picker.value = "";
    });
  }
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      const panel = (event.target as HTMLElement).closest<HTMLElement>("[data-drop]");
      if (type !== "drop") return;
      droppedFiles(event.dataTransfer)
        .then((files) => take(files, panel?.dataset.drop as Target))
        .catch(fail);
    });
  }
}

/** A dropped folder gives all the `.proto` files in it. */
async function droppedFiles({ items }: DataTransfer): Promise<NamedFile[]> {
  const found = Array.from(items, async (item): Promise<NamedFile[]> => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    if (!entry?.isDirectory) return file ? [[file.name, file]] : [];
    const protos = await protosIn(entry as FileSystemDirectoryEntry).catch((error) => {
      if (location.protocol !== "file:") throw error;
      throw new Error(
        'a page that was opened from disk cannot read folders; drop the files, or run "barewire playground"',
      );
    });
    if (protos.length === 0) throw new Error(`the folder ${entry.name} holds no .proto file`);
    return protos;
  });
  return (await Promise.all(found)).flat();
}

async function protosIn(folder: FileSystemDirectoryEntry): Promise<NamedFile[]> {
  const reader = folder.createReader();
  const nextEntries = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const protos: NamedFile[] = [];
  for (let entries = await nextEntries(); entries.length > 0; entries = await nextEntries()) {
    for (const entry of entries) {
      if (entry.isDirectory) protos.push(...(await protosIn(entry as FileSystemDirectoryEntry)));
      else if (entry.name.endsWith(".proto")) {
        const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        protos.push([entry.fullPath.slice(1), file]);
      }
    }
  }
  return protos;
}

/** A descriptor set starts with a file in field 1, and the file starts with its name in field 1. */
function isDescriptorSet(bytes: Uint8Array): boolean {
  const file = scanField(bytes, 0, bytes.length);
  const name = file?.number === 1 ? scanField(bytes, file.valueStart, file.valueEnd) : undefined;
  if (name?.number !== 1) return false;
  return decodeUtf8Leniently(bytes.subarray(Math.max(name.valueStart, name.valueEnd - 6), name.valueEnd)) === ".proto";
}

function textOf(bytes: Uint8Array): string {
  return findText(bytes) ?? decodeUtf8Leniently(bytes);
}

/** A small text file is shown as it is, and other small files as hex. So is HTTP, as a text box drops each CR. */
function inputOf(file: Uint8Array): State["input"] {
  if (file.length > MAX_SHOWN_BYTES) return file;
  const text = findText(file) ?? "";
  if (isMessage(file)) return likelyForms(text)[0] === "hex" ? text : toHex(file);
  return (isTyped(text) || likelyForms(text).length > 0) && !isHttp(file) ? text : toHex(file);
}
