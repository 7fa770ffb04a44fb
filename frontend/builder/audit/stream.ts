/** Posts a request for an audit or a comparison, and reports its progress until it replies. */
import type { AuditProgress } from "../../shared/openapi";
import { api } from "../api";
import { postForProgress, replyAfterProgress } from "../progress";

/** Returns the reply. Aborting cancels the run. */
export async function streamed<T>(
  path: string,
  body: object,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<T> {
  const response = await postForProgress(path, JSON.stringify(body), signal).catch(() => null);
  signal.throwIfAborted();
  // `api` knows what to do about a lapsed sign-in, a stale token or no answer.
  if (!response?.ok) return api<T>("POST", path, body);
  const reply = await replyAfterProgress<T, AuditProgress>(response, (it) =>
    onProgress(Number(it.done) / Number(it.total)),
  );
  if (reply) return reply;
  throw new Error("The connection was lost before the result came.");
}
