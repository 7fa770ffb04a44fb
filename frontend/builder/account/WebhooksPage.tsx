/** The page that lists and edits webhooks, and shows their deliveries. */
import { Ellipsis, KeyRound, Pencil, Plus, Send, Trash2, Webhook } from "lucide-preact";
import { useEffect } from "preact/hooks";
import type { CreateWebhookReply, Delivery, Webhook as WebhookRecord } from "../../shared/openapi";
import { api, listAll } from "../api";
import { counted, listed, showTime } from "../text";
import { Button } from "../ui/buttons";
import { changedFields } from "../ui/changed-fields";
import { ask, confirmDanger, tell } from "../ui/dialogs";
import { CheckList, TextField } from "../ui/fields";
import { Card, CopyField, Empty, PageHeading } from "../ui/layout";
import { Loaded, useLoad } from "../ui/loading";
import { Menu } from "../ui/Menu";
import { Pager, usePage } from "../ui/paging";
import { attempt } from "../ui/toasts";

type Hook = Required<WebhookRecord>;

const EVENTS: Record<string, string> = {
  "quote.created": "New quotes",
  "quote.accepted": "Accepted quotes",
  "quote.declined": "Declined quotes",
};
const BADGES = {
  pending: ["changed", "Waiting"],
  delivered: ["live", "Delivered"],
  failed: ["failed", "Given up"],
};
const REFRESH_MS = 2000;

function showSecret({ secret }: Hook): void {
  tell(
    "Signing secret",
    <>
      <p>Give it to any Standard Webhooks library to check that a message is from here.</p>
      <CopyField label="Secret" value={secret} />
    </>,
  );
}

function edit(hook: Hook | null, onSaved: () => void): void {
  ask(hook ? "Change the webhook" : "New webhook", {
    initial: { url: hook?.url ?? "", events: hook?.events ?? Object.keys(EVENTS) },
    action: hook ? "Save" : "Add webhook",
    async onSubmit(values, stored) {
      if (hook) await api("PUT", `/webhooks/${hook.id}`, changedFields(stored, values));
      else showSecret((await api<CreateWebhookReply>("POST", "/webhooks", values)).webhook as Hook);
      onSaved();
    },
    children: (bind) => (
      <>
        <TextField label="Address" placeholder="https://" required {...bind("url")} />
        <CheckList label="Tell it of" choices={Object.entries(EVENTS)} {...bind("events")} />
      </>
    ),
  });
}

export function WebhooksPage() {
  const hooks = useLoad(() => listAll<Hook>("/webhooks", "webhooks"));
  return (
    <>
      <PageHeading
        title="Webhooks"
        lead="Tell another system of quotes. A message that fails is tried again for about three days."
        actions={
          <Button look="primary" icon={Plus} onClick={() => edit(null, hooks.reload)}>
            New webhook
          </Button>
        }
      />
      <Loaded load={hooks}>
        {(all) =>
          all.length ? (
            all.map((hook) => <HookCard key={hook.id} hook={hook} onChange={hooks.reload} />)
          ) : (
            <Empty
              icon={Webhook}
              title="No webhooks yet"
              lead="Add one to hear of new quotes by chat or email, or in your CRM."
            />
          )
        }
      </Loaded>
    </>
  );
}

function HookCard({ hook, onChange }: { hook: Hook; onChange(): void }) {
  const path = `/webhooks/${hook.id}`;
  const deliveries = usePage<Delivery>(`${path}/deliveries`, "deliveries");
  const post = (route: string) => attempt(() => api("POST", path + route).then(deliveries.reload));
  const remove = () =>
    confirmDanger("Delete this webhook?", "Messages that wait for it are dropped.", "Delete", () =>
      api("DELETE", path).then(onChange),
    );
  useEffect(() => {
    if (!deliveries.value?.rows.some(({ status }) => status === "pending")) return;
    const timer = setTimeout(deliveries.reload, REFRESH_MS);
    return () => clearTimeout(timer);
  }, [deliveries.value]);
  const items = [
    { text: "Change", icon: Pencil, run: () => edit(hook, onChange) },
    { text: "Show secret", icon: KeyRound, run: () => showSecret(hook) },
    { text: "Delete", icon: Trash2, run: remove },
  ];
  return (
    <Card
      title={hook.url}
      lead={listed(hook.events.map((event) => EVENTS[event] ?? event))}
      actions={
        <>
          <Button icon={Send} onClick={() => post("/test")}>
            Send a test
          </Button>
          <Menu label={`More for ${hook.url}`} items={items}>
            <Ellipsis size={16} />
          </Menu>
        </>
      }
    >
      <Loaded load={deliveries}>
        {(page) => (
          <>
            <ul class="rows">
              {page.rows.map((it) => (
                <DeliveryRow key={it.id} it={it} retry={() => post(`/deliveries/${it.id}/retry`)} />
              ))}
            </ul>
            <Pager page={page} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

function DeliveryRow({ it, retry }: { it: Delivery; retry(): void }) {
  const [look, text] = BADGES[it.status];
  const next = it.nextAttemptAt && ` Next try: ${showTime(it.nextAttemptAt)}.`;
  return (
    <li>
      <div class="grow">
        <code>{it.event}</code> <span class="hint">{showTime(it.createdAt)}</span>
        {it.lastOutcome && (
          <p class="hint">
            {counted(Number(it.attempts), "attempt")}. {it.lastOutcome}
            {next}
          </p>
        )}
      </div>
      {it.status !== "delivered" && it.lastOutcome && <Button onClick={retry}>Try now</Button>}
      <span class={`badge ${look}`}>{text}</span>
    </li>
  );
}
