// When nghttp2 gives up on a connection, as it does for a header over 64 KiB, older versions of Node emit no event. The
// session just stops reading and writing, and its calls would wait forever.
import type { ClientHttp2Session } from "node:http2";
import type { Socket } from "node:net";

const { bun, deno, node } = process.versions;
export const CAN_STALL = !bun && !deno && Number.parseInt(node, 10) < 26;

const CHECK_EVERY_MS = 500;
/** Small replies and acknowledgements are no reason for a test. Even the first packet of a huge header is larger. */
const MIN_SUSPECT_BYTES = 1024;

/**
 * Tests the session whenever its input pauses, by giving it a SETTINGS frame to send. A stalled one never writes the
 * frame. No answer is awaited, so a slow network cannot fail the test.
 */
export function watchForStall(
  connection: { readonly session: ClientHttp2Session; readonly isInUse: boolean },
  socket: Socket & { _handle?: { writeQueueSize: number } },
  onStall: () => void,
): void {
  const { session } = connection;
  let lastRead = 0;
  let readAtTest = 0;
  let writtenAtTest: number | undefined;
  const timer = setInterval(() => {
    const { bytesRead, bytesWritten } = socket;
    const hasPaused = bytesRead === lastRead;
    const ignoredTest = bytesWritten === writtenAtTest;
    lastRead = bytesRead;
    writtenAtTest = undefined;
    // A healthy session also holds frames back while an earlier write is blocked.
    if (session.destroyed || !hasPaused || socket._handle?.writeQueueSize !== 0) return;
    if (ignoredTest) {
      onStall();
    } else if (connection.isInUse && !session.pendingSettingsAck && bytesRead - readAtTest >= MIN_SUSPECT_BYTES) {
      readAtTest = bytesRead;
      writtenAtTest = bytesWritten;
      session.settings({ enablePush: false });
    }
  }, CHECK_EVERY_MS).unref();
  session.once("close", () => clearInterval(timer));
}
