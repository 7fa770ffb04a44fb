/** Posts a long request, and reads the lines of progress that come before its reply. */
import type { Failure } from "../shared/api-types";
import { parseExact } from "../shared/json";
import { ApiError, session } from "./api";

export function postForProgress(path: string, body: BodyInit, signal: AbortSignal) {
  const headers = {
    Accept: "application/x-ndjson",
    "X-CSRF-Token": session.peek()?.csrfToken ?? "",
  };
  return fetch(`/api/v1${path}`, { method: "POST", body, headers, signal });
}

/** Null if the stream ends with no reply. */
export async function replyAfterProgress<T, Progress>(
  response: Response,
  onProgress: (progress: Progress) => void,
): Promise<T | null> {
  for await (const text of linesOf(response)) {
    if (!text.startsWith("{")) break; // a proxy's error page
    const line = parseExact<{ progress: Progress } | (T & { success: true }) | Failure>(text);
    if ("progress" in line) onProgress(line.progress);
    else if (line.success) return line;
    else throw new ApiError(response.status, line);
  }
  return null;
}

async function* linesOf(response: Response): AsyncGenerator<string> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    const [first, ...more] = read.value.split("\n");
    const lines = [unfinished + first, ...more];
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
  if (unfinished) yield unfinished;
}
