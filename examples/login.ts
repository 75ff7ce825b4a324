// A login with the Code wallet app, written as an edge worker.
//   POST /login   starts a session, and returns the intent for the user to scan
//   GET /me       says who has logged in to the session
import { type Client, codePaymentsJson, loginIntent, type Signer } from "barewire/intents";

export interface Site {
  code: Client;
  domain: string;
  verifier: Signer;
}

interface Session {
  intentId: string;
  expiresAt: number;
  user?: string;
}

const SESSION_SECONDS = 600;

export function createLogin({ code, domain, verifier }: Site): { fetch(request: Request): Promise<Response> } {
  // Accept only sessions that were issued here. Any domain can list our verifier, so getUserId may also succeed for
  // a login to another site.
  // A real site keeps its sessions in a database, because a worker's memory can be lost at any time.
  const sessions = new Map<string, Session>();

  function forgetExpired(): void {
    for (const [id, { expiresAt }] of sessions) {
      // A Map keeps insertion order, so the remaining sessions are all newer.
      if (expiresAt > Date.now()) break;
      sessions.delete(id);
    }
  }

  async function begin(): Promise<Response> {
    const created = await code.createIntent(await loginIntent({ domain, verifier }));
    // Anyone who sees the code learns the intent's id, so the session needs a separate, secret id.
    const id = crypto.randomUUID();
    forgetExpired();
    sessions.set(id, { intentId: created.id, expiresAt: Date.now() + SESSION_SECONDS * 1000 });
    const cookie = `session=${id}; HttpOnly; Secure; SameSite=Lax; Path=/; Max-Age=${SESSION_SECONDS}`;
    return Response.json(created, { headers: { "set-cookie": cookie } });
  }

  async function whoIsIt(cookies: string): Promise<Response> {
    forgetExpired();
    const session = sessions.get(/(?:^|; )session=([^;]*)/.exec(cookies)?.[1] ?? "");
    if (session && !session.user) {
      const user = await code.getUserId(session.intentId, verifier);
      // Another request may have learnt of the login in the meantime, and an older answer must not undo that.
      session.user ??= user;
    }
    return session?.user ? Response.json({ user: session.user }) : new Response("not logged in", { status: 401 });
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
