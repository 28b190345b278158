export const SSO_PATH = "/api/sso";
export const SSO_START_PATH = `${SSO_PATH}/start`;
export const SSO_CALLBACK_PATH = `${SSO_PATH}/callback`;

/** Names the failure in the address of the page that tells of it. */
export const SSO_FAILURE_PARAMETER = "sso";

export const PROVIDER_DEFAULTS = {
  scopes: "openid email profile",
  label: "Continue with single sign-on",
  emailClaim: "email",
  nameClaim: "name",
  verifiedClaim: "email_verified",
};

const TELL = "Tell the operator of this server.";

/** Anyone can write a link, and a provider can say anything, so a page shows only these words. */
export const ssoFailures = {
  not_configured: "Single sign-on is not set up on this server.",
  unreachable: "Carrel could not reach the sign-on provider. Try again, and tell the operator if it goes on.",
  state: "That sign-in took too long, or was not begun in this browser. Check that it accepts cookies, and try again.",
  denied: "The sign-in was cancelled, or the provider does not let you use Carrel.",
  refused: `The provider refused the request, perhaps for its scopes or its redirect address. ${TELL}`,
  client: `The provider did not accept Carrel’s client id and secret. ${TELL}`,
  code: "The provider did not accept its own sign-in code, which may have been used already. Try again.",
  signature: `The provider’s answer has no valid signature. ${TELL}`,
  issuer: `The answer names another issuer than the one that is set up. ${TELL}`,
  audience: `The provider’s answer is meant for another application. ${TELL}`,
  nonce: "The provider’s answer belongs to another sign-in. Try again.",
  expired: `The provider’s answer is out of date, so its clock or this server’s may be wrong. ${TELL}`,
  malformed: `The provider’s answer is not one that OpenID Connect allows. ${TELL}`,
  no_email: "The provider sent no email address. Ask the operator to check the scopes and the email claim.",
  provider_unverified:
    "The provider has not verified your email address. Verify it there, or sign in another way and link the provider under Settings, Security.",
  account_unverified:
    "An account has your email address, but has not confirmed it. Sign in with its password, or reset that by email, and link the provider under Settings, Security. If you cannot, ask the operator.",
  other_identity:
    "The account with your email address is linked to another identity at this provider. Use that one, or ask the operator to unlink it.",
  identity_taken: "That identity is linked to another account on this server.",
  link_expired: "Linking took too long, or was begun under another sign-in. Try again.",
  invite_only: "You have no account here. Ask an admin for an invite link.",
  domain: "Addresses at your domain cannot sign up here. Ask an admin for an invite link.",
  invite: "That invite link has been used, has expired or was revoked. Ask an admin for a new one.",
  workspace_closed: "That workspace is full or suspended, so it takes no new members. Tell whoever invited you.",
  rate_limited: "There have been too many attempts from your network address. Try again in 15 minutes.",
  internal: "Something went wrong on the server. Its log says where.",
};

export type SsoFailure = keyof typeof ssoFailures;

export function ssoFailureIn(search: string): string | undefined {
  const named = new URLSearchParams(search).get(SSO_FAILURE_PARAMETER);
  return Object.entries(ssoFailures).find(([failure]) => failure === named)?.[1];
}
