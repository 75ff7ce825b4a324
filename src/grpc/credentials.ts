// Makes headers from a transport's `token` and `credentials` functions. No error here quotes what they returned.
import { GrpcError } from "./error.ts";
import { fromHeaders, type HeaderList, type MetadataInit, overlay, toHeaders } from "./metadata.ts";
import type { TransportOptions } from "./options.ts";

export async function credentialHeaders(
  { token, credentials }: TransportOptions,
  target: { url: string; path: string },
): Promise<HeaderList> {
  const bearer = await runHook("token", () => token?.(target));
  if (bearer != null && (typeof bearer !== "string" || !/^[!-~]+$/.test(bearer))) {
    throw unauthenticated('the token function must give just the token: ASCII, with no spaces and no "Bearer"');
  }
  const metadata = await runHook("credentials", async () => toMetadata((await credentials?.(target)) ?? {}));
  return overlay(
    bearer ? [["authorization", `Bearer ${bearer}`]] : [],
    toHeaders(metadata, (problem) => unauthenticated(`the credentials function gave bad headers: ${problem}`)),
  );
}

async function runHook<Result>(name: string, run: () => Result): Promise<Awaited<Result>> {
  try {
    return await run();
  } catch (cause) {
    throw new GrpcError("unauthenticated", `the ${name} function failed`, { cause });
  }
}

/** A `Headers` object is recognised by its shape, as it may come from a polyfill. */
function toMetadata(given: Headers | MetadataInit): MetadataInit {
  return typeof given.get === "function" ? fromHeaders([...(given as Headers)]) : (given as MetadataInit);
}

function unauthenticated(problem: string): GrpcError {
  return new GrpcError("unauthenticated", problem);
}
