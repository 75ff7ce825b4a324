// Requests to the command that serves this page.
import { type CallEvent, type CallStart, TOKEN_HEADER } from "../../../src/cli/ui/protocol.ts";
import { sleep } from "../../../src/support/deadline.ts";

/** Reading a fast stream pauses after this long, so that the browser can draw and handle clicks. */
const MAX_BUSY_MS = 12;
const STOPPED = '"barewire ui" is not answering; if it has stopped, start it again and open the new URL';

export async function ask<Reply>(route: string, body: object = {}): Promise<Reply> {
  return (await post(route, body)).json();
}

/** Starts a call, and passes on its events until it ends. Aborting the signal cancels the call. */
export async function streamCall(
  start: CallStart,
  signal: AbortSignal,
  onEvent: (event: CallEvent) => void,
): Promise<void> {
  const { body } = await post("call", start, signal);
  const reader = (body as ReadableStream).pipeThrough(new TextDecoderStream()).getReader();
  let partial = "";
  let restedAt = performance.now();
  for (;;) {
    const { value, done } = await reader.read().catch(stopped);
    if (done) return;
    const lines = value.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() as string;
    for (const line of lines) onEvent(JSON.parse(line));
    // A hidden tab draws nothing, and its timers are slowed.
    if (document.hidden || performance.now() - restedAt < MAX_BUSY_MS) continue;
    await sleep(0, undefined);
    restedAt = performance.now();
  }
}

async function post(route: string, body: object, signal?: AbortSignal): Promise<Response> {
  const token = new URLSearchParams(location.hash.slice(1)).get("token") ?? "";
  const headers = { [TOKEN_HEADER]: encodeURIComponent(token) };
  const response = await fetch(`/api/${route}`, { method: "POST", headers, body: JSON.stringify(body), signal }).catch(
    stopped,
  );
  if (!response.ok) throw new Error(await response.text());
  return response;
}

function stopped(): never {
  throw new Error(STOPPED);
}
