/** The page where an owner adds and removes users, and sets their roles. */
import { Link2, Trash2, UserPlus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { CreateSignInLinkReply, CreateUserReply, User } from "../../shared/openapi";
import { api, listAll, type Role, type Session, session } from "../api";
import { Button } from "../ui/buttons";
import { ask, confirmDanger, tell } from "../ui/dialogs";
import { SelectField, TextField } from "../ui/fields";
import { CopyField, PageHeading } from "../ui/layout";
import { LoadedList, useFreshLoad } from "../ui/loading";
import { Menu } from "../ui/Menu";
import { attempt, toast } from "../ui/toasts";

const ROLES: Record<Role, string> = {
  salesperson: "Salesperson",
  editor: "Editor",
  owner: "Owner",
};
const ROLE_HINTS: Record<Role, string> = {
  salesperson: "Prices published products, and sees no draft or private value.",
  editor: "Builds and publishes projects.",
  owner: "Also manages the team, the keys and the company's details.",
};

function showLink(name: string, link: string): void {
  tell(
    `Sign-in link for ${name}`,
    <>
      <p>
        Send it to them yourself. It works once, within three days, and lets them set a password.
        Any earlier link of theirs has stopped working.
      </p>
      <CopyField label="Sign-in link" value={link} />
    </>,
  );
}

export function TeamPage() {
  const users = useFreshLoad(() => listAll<User>("/users", "users"));
  const add = () =>
    ask("Add a person", {
      initial: { name: "", email: "", role: "editor" as Role },
      action: "Add person",
      async onSubmit(values) {
        const { link } = await api<CreateUserReply>("POST", "/users", values);
        users.reload();
        showLink(values.name, link);
      },
      children: (bind, { role }) => (
        <>
          <TextField label="Name" required {...bind("name")} />
          <TextField label="Email" type="email" required {...bind("email")} />
          <SelectField label="Role" hint={ROLE_HINTS[role]} choices={ROLES} {...bind("role")} />
        </>
      ),
    });
  return (
    <>
      <PageHeading
        title="Team"
        lead="Editors build and publish. Salespeople only price."
        actions={
          <Button look="primary" icon={UserPlus} onClick={add}>
            Add a person
          </Button>
        }
      />
      <LoadedList
        load={users}
        row={(user) => <Person key={user.id} user={user} onChanged={users.reload} />}
      />
    </>
  );
}

function Person({ user, onChanged }: { user: User; onChanged(): void }) {
  const path = `/users/${user.id}`;
  // A closed list changes with each arrow key, so a role is only picked until it is saved.
  const [picked, setPicked] = useState<Role | null>(null);
  const change = async (method: string, body?: object) => {
    await api(method, path, body).finally(onChanged);
    session.value = await api<Session>("GET", "/session"); // one may have changed oneself
  };
  const saveRole = async () => {
    await change("PUT", { role: picked });
    setPicked(null);
    toast(`The role of ${user.name} is saved.`);
  };
  const newLink = async () =>
    showLink(user.name, (await api<CreateSignInLinkReply>("POST", `${path}/link`)).link);
  const remove = () =>
    confirmDanger(`Remove ${user.name}?`, "They are signed out at once.", "Remove", () =>
      change("DELETE"),
    );
  return (
    <li class="person">
      <div class="grow">
        <strong>{user.name}</strong>{" "}
        {!user.hasPassword && <span class="badge">No password yet</span>}
        <p class="hint">{user.email}</p>
      </div>
      <SelectField
        label={`Role of ${user.name}`}
        isLabelHidden
        choices={ROLES}
        value={picked ?? user.role}
        onChange={(role) => setPicked(role === user.role ? null : role)}
      />
      {picked && (
        <div class="row unsaved-role">
          <p class="hint grow">{ROLE_HINTS[picked]}</p>
          <Button look="primary" onClick={() => attempt(saveRole)}>
            Save role
          </Button>
          <Button onClick={() => setPicked(null)}>Cancel</Button>
        </div>
      )}
      <Menu
        label={`More for ${user.name}`}
        items={[
          { text: "New sign-in link", icon: Link2, run: () => attempt(newLink) },
          { text: "Remove", icon: Trash2, isDangerous: true, run: remove },
        ]}
      />
    </li>
  );
}
