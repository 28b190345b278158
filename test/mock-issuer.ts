import { OAuth2Server } from "oauth2-mock-server";

/** An OpenID Connect provider on loopback. It signs in whoever `answer` describes, without asking. */
export async function mockIssuer(hostname = "127.0.0.1") {
  const server = new OAuth2Server();
  await server.issuer.keys.generate("RS256");
  await server.start(0, "127.0.0.1");
  const url = `http://${hostname}:${server.address().port}`;
  server.issuer.url = url;
  const issuer = {
    url,
    service: server.service,
    /** Claims laid over the ID token's own, and what userinfo adds to the subject. */
    answer: { claims: {}, userinfo: {} } as { claims: Record<string, unknown>; userinfo?: Record<string, unknown> },
    tokenRequests: [] as { authorization?: string; body: Record<string, string> }[],
    stop: () => server.stop(),
  };
  server.service.on("beforeTokenSigning", ({ payload }) => Object.assign(payload, issuer.answer.claims));
  server.service.on("beforeUserinfo", (response) => {
    response.body = { sub: issuer.answer.claims.sub, ...issuer.answer.userinfo };
  });
  server.service.on("beforeResponse", (_response, { headers, body }) => {
    issuer.tokenRequests.push({ authorization: headers.authorization, body });
  });
  return issuer;
}
