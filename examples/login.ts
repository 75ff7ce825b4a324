// A login as a worker: POST /login gives a code to scan, and GET /me says who scanned it.
import { type Client, codePaymentsJson, loginIntent, type Signer } from "barewire/intents";

export interface Site {
  code: Client;
  domain: string;
  verifier: Signer;
}

export function createLogin({ code, domain, verifier }: Site): { fetch(request: Request): Promise<Response> } {
  async function begin(): Promise<Response> {
    // Anyone who sees the code learns the intent's id. Only this browser has the key that the id was made from.
    const session = crypto.randomUUID();
    const intent = await loginIntent({ domain, verifier, idempotencyKey: session });
    const cookie = `session=${session}; HttpOnly; Secure; SameSite=Lax; Path=/; Max-Age=600`;
    return Response.json(await code.createIntent(intent), { headers: { "set-cookie": cookie } });
  }

  async function whoIsIt(cookies: string): Promise<Response> {
    const session = /(?:^|; )session=([\da-f-]{36})/.exec(cookies)?.[1];
    const intent = session && (await loginIntent({ domain, verifier, idempotencyKey: session }));
    const isDone = intent && (await code.getStatus(intent.id)).intentSubmitted;
    const user = isDone && (await code.getUserId(intent.id, verifier));
    return user ? Response.json({ user }) : new Response("not logged in", { status: 401 });
  }

  return {
    async fetch(request) {
      switch (`${request.method} ${new URL(request.url).pathname}`) {
        case "GET /.well-known/code-payments.json":
          return new Response(codePaymentsJson([verifier]), { headers: { "content-type": "application/json" } });
        case "POST /login":
          return begin();
        case "GET /me":
          return whoIsIt(request.headers.get("cookie") ?? "");
        default:
          return new Response("not found", { status: 404 });
      }
    },
  };
}
