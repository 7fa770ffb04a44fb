/** Shows the differences between two versions of a project as a list. */
import type { Change, Detail } from "./changes";

const BADGES = { Added: "badge live", Changed: "badge changed", Removed: "badge" };

export function ChangeList({ changes }: { changes: Change[] }) {
  return (
    <ul class="rows changes">
      {changes.map(({ kind, subject, details }, index) => (
        <li key={index}>
          <span class={BADGES[kind]}>{kind}</span>
          <div class="grow">
            <strong>{subject}</strong>
            {details.flatMap(linesOf).map((text, line) => (
              <p key={line} class="hint">
                {text}
              </p>
            ))}
          </div>
        </li>
      ))}
    </ul>
  );
}

function linesOf(detail: Detail): string[] {
  if (typeof detail === "string") return [detail];
  const { name, was, is } = detail;
  return name ? [`${name}: ${was} → ${is}`] : [`Was: ${was}`, `Now: ${is}`];
}
