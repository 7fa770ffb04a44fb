import type { Change } from "./changes";

const BADGES = { Added: "badge live", Changed: "badge changed", Removed: "badge" };

export function ChangeList({ changes }: { changes: Change[] }) {
  return (
    <ul class="rows changes">
      {changes.map(({ kind, subject, details }, index) => (
        <li key={index}>
          <span class={BADGES[kind]}>{kind}</span>
          <div class="grow">
            <strong>{subject}</strong>
            {details.map((detail, line) => (
              <p key={line} class="hint">
                {detail}
              </p>
            ))}
          </div>
        </li>
      ))}
    </ul>
  );
}
