/** Shows how the server read an imported file, with its first cells. */
import type { ImportReading } from "../../shared/openapi";
import { counted, listed } from "../text";
import { Bullets } from "../ui/layout";
import type { Report } from "./reading";
import { ScrollArea } from "./ScrollArea";

const DELIMITERS: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs" };
const MOST_PARTS = 6;

function kindOf({ format, delimiter, decimalMark }: ImportReading): string {
  const kind = delimiter ? `Text with ${DELIMITERS[delimiter] ?? delimiter}` : format.toUpperCase();
  return decimalMark ? `${kind}, and a decimal ${decimalMark}` : kind;
}

export function ReadingSummary({ report, isNew }: { report: Report; isNew: boolean }) {
  const { parts, excerpt } = report.reading;
  const made = [
    ...report.options.map((it) => `${it.name} (${counted(it.variants.length, "choice")})`),
    ...report.variables.map(({ name }) => name),
  ];
  return (
    <section class="stack" aria-label="How it was read">
      <div class="heading-row">
        <h3>How it was read</h3>
        <p class="hint">{kindOf(report.reading)}</p>
      </div>
      <ScrollArea label="The start of the file">
        <table class="import-excerpt">
          <thead>
            <tr>
              <td />
              {excerpt.columns.map((letter) => (
                <th key={letter}>{letter}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {excerpt.rows.map(({ number, cells }) => (
              <tr key={number}>
                <th>{number}</th>
                {cells.map(({ text, role }, index) => (
                  <td key={index} data-role={role}>
                    {text}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </ScrollArea>
      <ul class="bullets">
        {parts.slice(0, MOST_PARTS).map(({ sheet, layout, prices, keys }, index) => (
          <li key={index}>
            {sheet && <strong>{sheet}: </strong>}A {layout} of {counted(Number(prices), "price")}.{" "}
            {keys.map(({ name, source }) => `${name}: ${source}.`).join(" ")}
          </li>
        ))}
        {parts.length > MOST_PARTS && <li>And more like these.</li>}
        {made.length > 0 && (
          <li>
            {isNew ? "Comes with the table" : "With the new choices"}: {listed(made)}.
          </li>
        )}
      </ul>
      {report.warnings.length > 0 && (
        <div class="notice warning">
          <Bullets items={report.warnings.map(({ message }) => message)} />
        </div>
      )}
    </section>
  );
}
