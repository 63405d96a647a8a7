// Runs at the edge, before each request to the API. `edge.py` puts its tables before it.
// `sandbox/edge.py` is its twin.

function handler(event) {
  const request = event.request;
  // A gateway route can't end in a slash.
  request.uri = request.uri.replace(/\/+$/, "") || "/";
  // The gateway sees only its own host name and the CDN's address. A caller's own values are replaced.
  request.headers["x-forwarded-host"] = { value: request.headers.host.value };
  request.headers["x-viewer-address"] = { value: event.viewer.ip };
  delete request.headers["x-relay"];
  const posts = request.method === "POST" && IMAGE_POSTS.find((row) => row[0].test(request.uri));
  const length = request.headers["content-length"];
  const isLarge = Boolean(length) && Number(length.value) > LONGEST_BODY;
  if (posts && isLarge && !RELAY) return refusal(posts[1], posts[2]);
  if (posts && (isLarge || !length) && RELAY) {
    request.headers["x-relay-host"] = { value: request.headers.host.value };
    cf.selectRequestOriginById(RELAY);
  }
  request.uri = ROUTED_PREFIX + functionFor(request) + request.uri;
  return request;
}

function functionFor(request) {
  const table = isOAuth1(request) ? OAUTH1_DESTINATIONS.concat(DESTINATIONS) : DESTINATIONS;
  const found = table.find((row) => row[0].test(request.uri));
  return found ? found[1] : DEFAULT_FUNCTION;
}

function isOAuth1(request) {
  if (request.headers.authorization) return /^\s*oauth( |$)/i.test(request.headers.authorization.value);
  const query = request.querystring;
  return Object.keys(query).some((name) => /^(oauth_|consumer_key$)/.test(name) && query[name].value !== "");
}

function refusal(status, error) {
  return {
    statusCode: status,
    headers: {
      "content-type": { value: "application/json" },
      "access-control-allow-origin": { value: "*" },
    },
    body: { encoding: "text", data: JSON.stringify(error) },
  };
}
