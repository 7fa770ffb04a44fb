import type { Failure } from "../../shared/api-types";
import { type Decimal, parseExact } from "../../shared/json";
import { ApiError, api, session } from "../api";

type Line<T> = { progress: { done: Decimal; total: Decimal } } | (T & { success: true }) | Failure;

/** Posts, and reads progress line by line until the reply comes. Aborting cancels the run. */
export async function streamed<T>(
  path: string,
  body: object,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<T> {
  const response = await fetch(`/api/v1${path}`, {
    method: "POST",
    body: JSON.stringify(body),
    headers: { Accept: "application/x-ndjson", "X-CSRF-Token": session.peek()?.csrfToken ?? "" },
    signal,
  }).catch(() => null);
  signal.throwIfAborted();
  // `api` knows what to do about a lapsed sign-in, a stale token or no answer.
  if (!response?.ok || !response.body) return api<T>("POST", path, body);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines.map((text) => parseExact<Line<T>>(text))) {
      if ("progress" in line) onProgress(Number(line.progress.done) / Number(line.progress.total));
      else if (line.success) return line;
      else throw new ApiError(503, line);
    }
  }
  throw new Error("The connection was lost before the result came.");
}
