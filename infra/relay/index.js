// Takes a POST that is too large for Lambda's event, stores its body, and hands the rest to the API.
// It knows no format and holds no permission: the API checks the caller and signs where each part goes.
// `safelight/web/relaying.py` is the other side.

const http = require("node:http");
const https = require("node:https");

const API = process.env.SAFELIGHT_API_URL;
const IDLE_MILLISECONDS = 1000 * Number(process.env.SAFELIGHT_IDLE_SECONDS ?? 60);
const STORING_ATTEMPTS = 3;
const PER_CONNECTION = /^(connection|content-length|expect|host|keep-alive|te|trailer|transfer-encoding|upgrade)$/;
// CloudFront's signature for this hop, and words that only the relay may say.
const NOT_FOR_THE_API = /^(x-amzn?-|x-relay|accept-encoding$)/;

/**
 * @typedef {{status: number, headers: http.IncomingHttpHeaders, body: Buffer}} Answer
 * @typedef {{id: string, partBytes: number, mostBytes: number, urls: string[]}} Invitation
 */

/**
 * @param {http.IncomingMessage} request
 * @returns {Promise<Answer>}
 */
async function relay(request) {
  if (request.method !== "POST" || !request.url?.startsWith("/")) return refusal(404, "Not Found");
  const asked = await callApi(request, { "x-relay": "ask", "x-relay-bytes": request.headers["content-length"] ?? "" });
  if (asked.headers["x-relay"] !== "store") return asked;
  /** @type {Invitation} */
  const invitation = JSON.parse(asked.body.toString());
  const stored = { bytes: 0, versions: /** @type {string[]} */ ([]) };
  const handOver = (/** @type {string} */ step) =>
    callApi(request, {
      "x-relay": step,
      "x-relay-bytes": String(stored.bytes),
      "x-relay-parts": [invitation.id, ...stored.versions].join(" "),
    });
  try {
    for await (const part of partsOf(request, invitation.partBytes)) {
      stored.bytes += part.length;
      if (stored.bytes > invitation.mostBytes) break; // The API refuses that in its own words.
      stored.versions.push(await store(invitation.urls[stored.versions.length], part));
    }
  } catch (error) {
    await handOver("broken");
    throw error;
  }
  return handOver("stored");
}

/**
 * Every part is in the same buffer, and no more is read until it has been used.
 * @param {http.IncomingMessage} request
 * @param {number} size
 */
async function* partsOf(request, size) {
  const buffer = Buffer.allocUnsafe(size);
  let filled = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    for (let taken = 0; taken < chunk.length; ) {
      const copied = chunk.copy(buffer, filled, taken);
      taken += copied;
      filled = (filled + copied) % size;
      if (filled === 0) yield buffer;
    }
  }
  if (filled) yield buffer.subarray(0, filled);
}

/**
 * @param {string} url
 * @param {Buffer} part
 * @returns {Promise<string>} The version that S3 gave it.
 */
async function store(url, part, attempt = 1) {
  const answer = await send("PUT", url, {}, part).catch(() => null);
  if (answer?.status === 200) return String(answer.headers["x-amz-version-id"]);
  if (attempt === STORING_ATTEMPTS) throw new Error(`S3 did not take a part: ${answer?.status ?? "no answer"}`);
  await new Promise((resolve) => setTimeout(resolve, 100 * attempt));
  return store(url, part, attempt + 1);
}

/**
 * @param {http.IncomingMessage} request
 * @param {http.OutgoingHttpHeaders} ours
 */
function callApi({ url, headers }, ours) {
  // Lambda's own front may replace `X-Forwarded-Host`, so the CDN names itself once more.
  const host = headers["x-relay-host"] ? { "x-forwarded-host": headers["x-relay-host"] } : {};
  return send("POST", `${API}${url}`, { ...without(headers, PER_CONNECTION, NOT_FOR_THE_API), ...host, ...ours });
}

/**
 * @param {string} method
 * @param {string} url
 * @param {http.OutgoingHttpHeaders} headers
 * @param {Buffer} body
 * @returns {Promise<Answer>}
 */
function send(method, url, headers, body = Buffer.alloc(0)) {
  // No connection is kept: one that was closed while this function was frozen would lose the request.
  const options = { method, agent: false, timeout: 35_000, headers: { ...headers, "content-length": body.length } };
  return new Promise((resolve, reject) => {
    const sent = (url.startsWith("https:") ? https : http).request(url, options, (answer) => {
      const read = (/** @type {Buffer[]} */ chunks) => ({
        status: answer.statusCode ?? 502,
        headers: answer.headers,
        body: Buffer.concat(chunks),
      });
      resolve(answer.toArray().then(read));
    });
    sent.on("timeout", () => sent.destroy(new Error("No answer came in time")));
    sent.on("error", reject).end(body);
  });
}

/**
 * @param {http.IncomingHttpHeaders} headers
 * @param {RegExp[]} unwanted
 */
function without(headers, ...unwanted) {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !unwanted.some((each) => each.test(name))));
}

/**
 * In the shape of the gateway's own errors.
 * @param {number} status
 * @param {string} message
 * @returns {Answer}
 */
function refusal(status, message) {
  return { status, headers: { "content-type": "application/json" }, body: Buffer.from(JSON.stringify({ message })) };
}

const server = http.createServer({ requestTimeout: 0, headersTimeout: 60_000 }, async (request, response) => {
  // Only silence in the middle of a body counts. A whole one waits for the API.
  response.setTimeout(IDLE_MILLISECONDS, () => request.complete || request.destroy());
  const answer = await relay(request).catch((error) => {
    console.error(error.message); // Never the address, which may hold a key.
    return refusal(503, "The request could not be relayed. Send it again");
  });
  const headers = { ...without(answer.headers, PER_CONNECTION), "content-length": answer.body.length };
  response.writeHead(answer.status, headers).write(answer.body);
  // A proxy that is still sending would take an ended answer for a failure, so the rest is read and dropped.
  if (request.complete) response.end();
  else request.on("end", () => response.end());
  request.resume();
});

const [host, port] = (process.env.AWS_LAMBDA_HTTP_ENDPOINT ?? "127.0.0.1:0").split(":");
server.listen(Number(port), host, () => console.log(JSON.stringify(server.address())));
