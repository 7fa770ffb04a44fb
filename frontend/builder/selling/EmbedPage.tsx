/** A project's Sell page: its address, the code to embed it, and its signing secret. */
import { Eye, RefreshCw } from "lucide-preact";
import { useState } from "preact/hooks";
import type { ReadSecretReply } from "../../shared/openapi";
import { MissingCompanyName } from "../account/MissingCompanyName";
import { api } from "../api";
import { useDraft } from "../draft/context";
import { useSetting } from "../editor/useSetting";
import { Link } from "../router";
import { Button } from "../ui/buttons";
import { confirmDanger } from "../ui/dialogs";
import { CheckField, TextField } from "../ui/fields";
import { Card, CopyField, PageHeading } from "../ui/layout";
import { attempt } from "../ui/toasts";
import { Snippet } from "./Snippet";

export function EmbedPage() {
  const draft = useDraft();
  const { id, publishedVersion } = draft.summary.value;
  return (
    <>
      <PageHeading title="Sell" lead="On a page of its own, or inside your shop." />
      <MissingCompanyName />
      {!publishedVersion && (
        <p class="notice warning">Shoppers can reach this product once you publish it.</p>
      )}
      {!draft.doc.value.settings.public && (
        <p class="notice warning">
          <span>
            Shoppers cannot reach this product until it is public. See{" "}
            <Link href={`${draft.path}/settings`}>Settings</Link>.
          </span>
        </p>
      )}
      <Card title="Its own page" lead="Shoppers configure it there, and ask for a quote.">
        <CopyField label="Page address" value={`${location.origin}/c/${encodeURIComponent(id)}`} />
      </Card>
      <Snippet id={id} />
      <Origins />
      <Secret />
    </>
  );
}

function Origins() {
  const { value: origins, error, onChange } = useSetting()("allowedOrigins");
  const [typed, setTyped] = useState("");
  const read = (text: string) => text.split(/[\s,]+/).filter(Boolean);
  const stored = origins?.join("\n") ?? "";
  return (
    <Card title="Who may embed it" lead="A change takes effect when you publish.">
      <CheckField
        label="Only the sites that I list"
        value={!!origins}
        onChange={(isOn) => onChange(isOn ? [] : null)}
      />
      {origins && (
        <TextField
          label="Sites"
          hint="One to a line, such as https://shop.example.com."
          lines={3}
          error={error}
          value={read(typed).join("\n") === stored ? typed : stored}
          onChange={(text) => {
            setTyped(text);
            onChange(read(text));
          }}
        />
      )}
    </Card>
  );
}

function Secret() {
  const { path } = useDraft();
  const [secret, setSecret] = useState("");
  const load = async (method: string, route: string) =>
    setSecret((await api<ReadSecretReply>(method, path + route)).secret);
  const rotate = () =>
    confirmDanger(
      "Replace the secret?",
      "Prices already in shoppers' carts stop being valid, and your shop must be given the new secret.",
      "Replace secret",
      () => load("POST", "/secret/rotate"),
    );
  return (
    <Card
      title="Signing secret"
      lead="Your shop's server checks each price with it, and vouches for signed-in customers. Never put it in a web page."
      actions={
        secret ? (
          <Button icon={RefreshCw} onClick={rotate}>
            Replace
          </Button>
        ) : (
          <Button icon={Eye} onClick={() => attempt(() => load("GET", "/secret"))}>
            Show secret
          </Button>
        )
      }
    >
      {secret && <CopyField label="Secret" value={secret} />}
    </Card>
  );
}
