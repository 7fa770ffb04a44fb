/** The help tab that lists the formula language's functions and operators. */
import { Bullets, Card } from "../ui/layout";
import { type Entry, syntax } from "./syntax";

export function SyntaxHelp() {
  const { functions, operators } = syntax.value;
  return (
    <>
      <Card title="Names">
        <Bullets
          items={[
            "Write a block as @Base_Price, with _ for each space, and a size by its key, such as width.",
            'Ask about an option with @Fabric == "linen". The answer is 1 for yes and 0 for no.',
            "In text, decimals take a point: 2.5. For 10% more, write * 1.1.",
          ]}
        />
      </Card>
      <Entries title="Functions" entries={functions.map((it) => ({ ...it, name: it.signature }))} />
      <Entries title="Operators" lead="Those further down bind more tightly." entries={operators} />
    </>
  );
}

function Entries({ title, lead, entries }: { title: string; lead?: string; entries: Entry[] }) {
  return (
    <Card title={title} lead={lead}>
      <dl class="syntax">
        {entries.map(({ name, summary, example, result }) => (
          <div key={example}>
            <dt>
              <code>{name}</code>
            </dt>
            <dd>
              {summary}
              <p class="hint">
                <code>{example}</code> {result !== null && `gives ${result}`}
              </p>
            </dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}
