/** The page that lists, creates and revokes API keys. */
import { KeyRound, Plus } from "lucide-preact";
import type { CreateKeyReply, Key } from "../../shared/openapi";
import { api, listAll } from "../api";
import { loadGroups, nameIn } from "../customers/directory";
import { showTime } from "../text";
import { Button } from "../ui/buttons";
import { namedChoices } from "../ui/choices";
import { ask, confirmDanger, tell } from "../ui/dialogs";
import { SelectField, TextField } from "../ui/fields";
import { CopyField, Empty, PageHeading } from "../ui/layout";
import { LoadedList, useLoad } from "../ui/loading";

export function KeysPage() {
  const keys = useLoad(() => listAll<Key>("/keys", "keys"));
  const groups = useLoad(loadGroups).value ?? [];
  const create = () =>
    ask("New API key", {
      initial: { name: "", groupId: "" },
      action: "Create key",
      async onSubmit({ name, groupId }) {
        const values = { name, groupId: groupId || undefined };
        const { key } = await api<CreateKeyReply>("POST", "/keys", values);
        keys.reload();
        tell(
          "Copy the key now",
          <>
            <p>It cannot be shown again. Keep it on your server, never in a web page.</p>
            <CopyField label="API key" value={key.secret ?? ""} />
          </>,
        );
      },
      children: (bind) => (
        <>
          <TextField
            label="Name"
            hint="What will use it, such as your shop."
            required
            {...bind("name")}
          />
          {groups.length > 0 && (
            <SelectField
              label="For a reseller"
              hint="Such a key can only price and quote its group's projects, for its group's customers."
              choices={namedChoices(groups, "No: full access")}
              {...bind("groupId")}
            />
          )}
        </>
      ),
    });
  const revoke = (key: Key) =>
    confirmDanger(
      `Revoke ${key.name}?`,
      "Whatever uses it stops working at once.",
      "Revoke key",
      () => api("DELETE", `/keys/${key.id}`).then(keys.reload),
    );
  const empty = (
    <Empty
      icon={KeyRound}
      title="No keys yet"
      lead="Shoppers need none. Make one when another system should ask for prices."
    />
  );
  const row = (key: Key) => (
    <li key={key.id}>
      <div class="grow">
        <strong>{key.name}</strong>
        <p class="hint">
          {key.groupId
            ? `Reseller of ${nameIn(groups, key.groupId) ?? "a deleted group"}`
            : "Full access"}{" "}
          · ends in {key.lastCharacters} · created {showTime(key.createdAt)}
        </p>
      </div>
      {key.revokedAt ? (
        <span class="badge">Revoked</span>
      ) : (
        <Button onClick={() => revoke(key)}>Revoke</Button>
      )}
    </li>
  );
  return (
    <>
      <PageHeading
        title="API keys"
        lead={
          <>
            A key lets another system in. See the <a href="/docs">API reference</a>.
          </>
        }
        actions={
          <Button look="primary" icon={Plus} onClick={create}>
            New key
          </Button>
        }
      />
      <LoadedList load={keys} empty={empty} row={row} />
    </>
  );
}
