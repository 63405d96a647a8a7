// Serves oidc-provider on a free port of loopback, prints its URL, and ends when its input does.
// Each line of input replaces its signing key, as a rotation does.
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import Provider from "oidc-provider";

const [redirect, api] = process.argv.slice(2);
const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const url = `http://127.0.0.1:${server.address().port}`;

function rotate() {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const provider = new Provider(url, {
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    clients: [{ client_id: "phone", redirect_uris: [redirect], token_endpoint_auth_method: "none" }],
    claims: { openid: ["sub"], email: ["email", "email_verified"], profile: ["name"] },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, name: sub.toUpperCase(), email: `${sub}@example.com`, email_verified: true }),
    }),
    features: {
      resourceIndicators: {
        defaultResource: () => api,
        useGrantedResource: () => true,
        getResourceServerInfo: () => ({ scope: "photos", accessTokenFormat: "jwt" }),
      },
    },
  });
  server.removeAllListeners("request").on("request", provider.callback());
  process.stdout.write(`${url}\n`);
}

console.info = console.warn; // Its notices would be taken for our output.
rotate();
createInterface(process.stdin)
  .on("line", rotate)
  .on("close", () => process.exit());
