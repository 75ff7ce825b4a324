// The routes of the page's server.
import { readFileSync } from "node:fs";
import { fromBase64, toBase64 } from "../../bytes/base64.ts";
import { collect } from "../../bytes/stream.ts";
import type { Handler } from "../../support/handler.ts";
import { isPlainObject } from "../../support/json-value.ts";
import { packageFile } from "../core/package-files.ts";
import { lacksReflection } from "../grpc/error-message.ts";
import { Calls } from "./calls.ts";
import { checkHostAndOrigin, checkToken, Refusal, SECURITY_HEADERS } from "./guard.ts";
import type { CallStart, SchemaReply, Setup } from "./protocol.ts";
import type { Upstream } from "./upstream.ts";

const MAX_BODY_BYTES = 64 * 1024 * 1024;

type Body = Record<string, unknown>;

export function createHandler(upstream: Upstream, setup: Setup, token: string): Handler {
  // These two are the same for everyone, so they need no token.
  const pages = new Map([
    ["/", readFileSync(packageFile("dist/ui.html"), "utf8")],
    ["/playground", readFileSync(packageFile("dist/playground.html"), "utf8")],
  ]);
  const calls = new Calls(upstream);

  async function route(request: Request): Promise<Response> {
    checkHostAndOrigin(request);
    const { pathname } = new URL(request.url);
    const page = pages.get(pathname);
    if (page && request.method === "GET") return respond(page, "text/html");
    checkToken(request, token);
    if (request.method !== "POST") throw new Refusal(405, "expected a POST request");
    const body = await readBody(request);
    switch (pathname) {
      case "/api/setup":
        return json(setup);
      case "/api/schema":
        return json(await fetchSchema(upstream, body.symbol === undefined ? undefined : textAt(body, "symbol")));
      case "/api/call": {
        const only = body.request === undefined ? undefined : fromBase64(textAt(body, "request"));
        return respond(calls.start(callStartOf(body), only, request.signal), "application/x-ndjson");
      }
      case "/api/send":
        return json(calls.send(Number(body.id), fromBase64(textAt(body, "request"))));
      case "/api/end":
        return json(calls.endRequests(Number(body.id)));
      default:
        throw new Refusal(404, "not found");
    }
  }

  return {
    fetch: (request) =>
      route(request).catch((error) => {
        if (error instanceof Refusal) return respond(error.message, "text/plain", error.status);
        return respond(upstream.describe(error), "text/plain", 400);
      }),
  };
}

/** The schema of all the services, or one that holds `symbol`. */
export async function fetchSchema(upstream: Upstream, symbol?: string): Promise<SchemaReply> {
  try {
    return { descriptorSet: toBase64((await upstream.newServer().schemaFor(symbol)).toDescriptorSet()) };
  } catch (error) {
    return { problem: upstream.describe(error) || (error as Error).message, lacksReflection: lacksReflection(error) };
  }
}

function respond(body: BodyInit, type: string, status = 200): Response {
  return new Response(body, { status, headers: { ...SECURITY_HEADERS, "content-type": `${type}; charset=utf-8` } });
}

function json(value: unknown): Response {
  return respond(JSON.stringify(value ?? {}), "application/json");
}

async function readBody(request: Request): Promise<Body> {
  const bytes = await collect(request.body, MAX_BODY_BYTES);
  if (!bytes) throw new Refusal(413, `the request is over the limit of ${MAX_BODY_BYTES} bytes, counted in base64`);
  const body = JSON.parse(Buffer.from(bytes).toString() || "{}");
  if (!isPlainObject(body)) throw new Refusal(400, "expected a JSON object");
  return body;
}

function textAt(body: Body, key: string): string {
  if (typeof body[key] !== "string") throw new Refusal(400, `expected a string as "${key}"`);
  return body[key];
}

/** The transport checks the path and the metadata's names, and so keeps them from naming another host. */
function callStartOf(body: Body): CallStart {
  const { metadata = [] } = body;
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && pair.length === 2 && pair.every((part) => typeof part === "string");
  if (!Array.isArray(metadata) || !metadata.every(isPair)) {
    throw new Refusal(400, 'expected pairs of a name and a value as "metadata"');
  }
  return { path: textAt(body, "path"), metadata, deadline: textAt({ deadline: "", ...body }, "deadline") };
}
