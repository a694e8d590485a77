export type { CanonicalMethod } from "./canonical.js";
export { type CanonicalizeOptions, canonicalize } from "./canonicalize.js";
export { SignatureError } from "./error.js";
export type { TrustedKey } from "./keys.js";
export { type SignOptions, sign } from "./sign.js";
export type { ExternalKey } from "./signer.js";
export { type VerifyOptions, verify } from "./verify.js";
export { type VerifiedSignature, type VerifySignaturesOptions, verifySignatures } from "./verify-signatures.js";
