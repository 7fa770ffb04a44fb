/** Fetches and shows the server's warnings about unused customer formulas and prices. */
import { useRef } from "preact/hooks";
import type { Fault } from "../../shared/api-types";
import type { RemarkOnProjectReply } from "../../shared/openapi";
import { ApiError, api, messageOf, session } from "../api";
import { Button } from "../ui/buttons";
import { useLoad } from "../ui/loading";

const TYPING_MS = 150;

/** The warnings for `body`, if there is one. They load again when it or `revision` changes. */
export function useRemarks(path: string, body: object | null, revision = ""): Fault[] {
  const asked = JSON.stringify([path, body, revision, session.value?.csrfToken]);
  const latest = useRef(asked);
  latest.current = asked;
  const { value, error } = useLoad(async () => {
    await new Promise((done) => setTimeout(done, TYPING_MS));
    if (!body || latest.current !== asked) return [];
    return (await api<RemarkOnProjectReply>("POST", path, body)).remarks;
  }, asked);
  // What is wrong with the values themselves is said when they are saved.
  if (!error || (error instanceof ApiError && error.status === 422)) return value ?? [];
  const message = `What this does to other prices could not be checked. ${messageOf(error)}`;
  return [{ code: "unchecked", path: "", message }];
}

interface Props {
  remarks?: Fault[];
  /** Makes the strategy a formula. */
  onUseFormula?(): void;
}

export function Remarks({ remarks = [], onUseFormula }: Props) {
  return (
    <div class="remarks" aria-live="polite">
      {remarks.map(({ code, message }) => (
        <div key={message} class="notice warning">
          <p>{message}</p>
          {code === "formula-unused" && onUseFormula && (
            <Button onClick={onUseFormula}>Use this formula</Button>
          )}
        </div>
      ))}
    </div>
  );
}
