// Google's Application Default Credentials, from the user's own copy of google-auth-library.

import { createRequire } from "node:module";
import { resolve } from "node:path";
import { GrpcError } from "../../grpc/error.ts";
import type { TransportOptions } from "../../grpc/options.ts";
import type { Transport } from "../../grpc/transport.ts";
import { attempt } from "../../support/attempt.ts";

const LIBRARY = "google-auth-library";
const ALL_APIS = "https://www.googleapis.com/auth/cloud-platform";

interface GoogleAuth {
  defaultScopes?: string;
  /** Before version 10, the library gives a plain object. */
  getRequestHeaders(audience: string): Promise<Headers | Record<string, string>>;
}

/** `authority` is the name that the server is called by, if that is not its address. */
export function withGoogleCredentials(
  authority: string | undefined,
  open: (credentials: TransportOptions["credentials"]) => Transport,
  onAuthorization?: (value: string) => void,
): Transport {
  const fetching = new AbortController();
  const auth = new (loadLibrary().GoogleAuth)({
    // A call needs no project id. Without one, the library would run gcloud and ask the metadata server for it.
    projectId: "unused",
    clientOptions: { transporterOptions: { signal: fetching.signal } },
  });
  // Unlike `scopes`, this leaves a service account to sign its own token, with no request to Google.
  auth.defaultScopes = ALL_APIS;
  const transport = open(async ({ url }) => {
    const headers = await auth.getRequestHeaders(audienceOf(authority ?? new URL(url).host));
    for (const [name, value] of Symbol.iterator in headers ? (headers as Headers) : Object.entries(headers)) {
      if (name.toLowerCase() === "authorization") onAuthorization?.(value);
    }
    return headers;
  });
  return {
    ...transport,
    async *call(...args) {
      try {
        yield* transport.call(...args);
      } catch (error) {
        if (!(error instanceof GrpcError) || error.source !== "client") throw error;
        // A request for a token that is still under way would keep the command running past its deadline.
        if (error.code === "deadline_exceeded") fetching.abort();
        throw error.code === "unauthenticated" && error.cause ? credentialsError(error.cause as Error) : error;
      }
    },
  };
}

/** The JWT audience, as gRPC's C core and grpc-go write it (AIP-4111): https, no default port, and a final slash. */
function audienceOf(host: string): string {
  return `https://${host.replace(/:443$/, "")}/`;
}

function credentialsError(cause: Error): GrpcError {
  // The parser's message would quote the file, which holds a key.
  const problem = cause instanceof SyntaxError ? "their file is not valid JSON" : cause.message;
  return new GrpcError("unauthenticated", `Google's default credentials failed: ${problem}`);
}

/** Loads the library from the working folder, or else from where the command itself is installed. */
function loadLibrary(): { GoogleAuth: new (options: object) => GoogleAuth } {
  for (const from of [resolve("package.json"), __filename]) {
    const load = createRequire(from);
    if (attempt(() => load.resolve(LIBRARY))) return load(LIBRARY);
  }
  throw new Error(
    `--google-default-credentials needs Google's own library: run "npm install ${LIBRARY}" in this folder, or with -g if barewire is installed that way`,
  );
}
