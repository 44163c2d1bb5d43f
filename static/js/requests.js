// Calls to the server from a page.

export class Refusal extends Error {
  constructor(status, body) {
    super(body?.detail ?? `The server answered with status ${status}.`);
    this.status = status;
    this.body = body;
  }
}

// Read at each call, because signing in again in another tab replaces it.
function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
}

/** Resolves to the JSON reply. Throws a Refusal for an error status, and a TypeError if the server is out of reach. */
export async function request(method, url, body, options = {}) {
  const isJson = body !== undefined && !(body instanceof FormData);
  const response = await fetch(url, {
    ...options,
    method,
    headers: { "X-CSRFToken": csrfToken(), ...(isJson && { "Content-Type": "application/json" }), ...options.headers },
    body: isJson ? JSON.stringify(body) : body,
  });
  if (response.status === 204) return null;
  const reply = await response.json().catch(() => null);
  if (!response.ok || reply === null) throw new Refusal(response.status, reply);
  return reply;
}
