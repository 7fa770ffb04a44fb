/** Says that a price or a chunk could not be fetched, with a button to try again. */
import type { Session } from "./session";
import { useLanguage } from "./words";

interface Props {
  session: Session;
  /** Whether the total says that a new price is on its way. */
  isLate: boolean;
  onReload(): void;
}

export function ConnectionProblem({ session, isLate, onReload }: Props) {
  const { words } = useLanguage();
  const { failure } = session.chunkLoader;
  const lacksPrice = session.outcome?.state === "unreachable" && !isLate;
  const retry = ({ currentTarget }: { currentTarget: HTMLElement }) => {
    // The button is about to go, and would take the focus with it.
    currentTarget.closest<HTMLElement>(".total-bar")?.focus({ preventScroll: true });
    if (lacksPrice) session.reprice();
    session.chunkLoader.retryFailed();
  };
  const problem = (message: string, button: string, onClick: typeof retry) => (
    <p class="fault" part="error">
      {message}
      <button type="button" onClick={onClick}>
        {button}
      </button>
    </p>
  );
  if (lacksPrice) return problem(words.unreachable, words.retry, retry);
  // Only a shop's source has tokens. In the builder, a reload would lose what is typed around it.
  if (failure === "outdated" && session.source.token)
    return problem(words.outdated, words.reload, onReload);
  return failure ? problem(words.notLoaded, words.retry, retry) : null;
}
